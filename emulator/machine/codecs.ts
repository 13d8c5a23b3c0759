import protobuf from 'protobufjs';
import { root } from '../../nodes/protocol/message-types.ts';

/**
 * A module that does what message-types.ts does. protobufjs parses the .proto file and writes an encoder and a decoder
 * for each message, which takes as long as Node's own start. Here that is done once, and not by every host.
 */
export function codecsSource(): string {
  return `import { Reader, Writer, util } from 'protobufjs/minimal.js';
const makers = {${typesIn(root.resolveAll()).map(makerOf).join(',\n')}};
const made = {};
export function messageType(name) {
  return (made[name] ??= makers[name]());
}`;
}

/** With those that are declared inside others. */
export function typesIn({ nestedArray }: protobuf.NamespaceBase): protobuf.Type[] {
  return nestedArray
    .filter((one) => one instanceof protobuf.Type)
    .flatMap((type) => [type, ...typesIn(type)]);
}

/** The generated functions expect `C`, which makes an empty message, and `types`, which has each field's. */
function makerOf(type: protobuf.Type): string {
  const { fieldsArray: fields, oneofsArray: oneofs } = type;
  // A 64-bit zero is an object, which JSON cannot carry.
  const defaults = fields.map(({ name, long, defaultValue }) => [
    name,
    long ? Number(defaultValue) : defaultValue,
  ]);
  const choices = oneofs.map(({ name, oneof }) => {
    const names = JSON.stringify(oneof);
    return `${name}: { get: util.oneOfGetter(${names}), set: util.oneOfSetter(${names}) }`;
  });
  const types = fields.map(({ resolvedType }) => resolvedType && `messageType(${nameOf(resolvedType)})`);
  return `${nameOf(type)}() {
  const C = ${type.ctor};
  Object.assign(C.prototype, ${JSON.stringify(Object.fromEntries(defaults))});
  Object.defineProperties(C.prototype, {${choices.join()}});
  const types = [${types.join()}];
  return { encode: ${protobuf.encoder(type)}, decode: ${protobuf.decoder(type)} };
}`;
}

function nameOf({ fullName }: protobuf.ReflectionObject): string {
  return JSON.stringify(fullName.slice('.'.length));
}
