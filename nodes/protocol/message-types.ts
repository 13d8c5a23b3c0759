import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';

// In the bundled node programs, emulator/machine/codecs.ts replaces this file with code that needs no parsing.

export const { root } = protobuf.parse(readFileSync(new URL('../../cluster/messages/messages.proto', import.meta.url), 'utf8'));

export function messageType(name: string): Pick<protobuf.Type, 'encode' | 'decode'> {
  return root.lookupType(name);
}
