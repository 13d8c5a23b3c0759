import ts from 'typescript';
import type { Place } from '../../topologies/loader/places.ts';
import { fullPath, headerFor } from './generator.ts';
import { capitalised, fileKeys, memberOf, withoutLinks } from './keys.ts';

// Writes out the types that the compiler infers for what the keys resolve to. The inferred types themselves would
// not do: they lead to zod, and the keys' own "no effect" reasons need the type of the whole topology.

/** A mapping's type is named after its field, as `Link` is after `link`, but for these. */
const TYPE_NAMES: Record<string, string> = {
  topology: 'ResolvedKeys',
  backends: 'BackendGroup',
  dispatcher: 'Decider',
  faults: 'Fault',
  figures: 'FigureSpec',
  grouping: 'GroupingSpec',
  hosts: 'OwnHost',
  hot: 'HotSpec',
  links: 'Trunk',
  log: 'LogOptions',
  monitor: 'MonitorSpec',
  pages: 'PagesSpec',
  policy: 'PolicySpec',
  slow: 'PeerCosts',
  source: 'WorkloadSource',
  workload: 'WorkloadSpec',
  zipf: 'ZipfSpec',
};

export function topologyTypes(): string {
  const printer = new TypePrinter('topologies/keys/schema.ts', 'topologySchema');
  const keys = fileKeys();
  printer.print(printer.fieldType('topology'), 'topology', keys);
  printer.print(printer.fieldType('figures'), 'figures', keys.figures.items!.keys);
  return printer.text();
}

/** traces/ may not import from topologies/, so it has a copy of these. */
export function workloadTypes(): string {
  const printer = new TypePrinter('topologies/keys/workload-schema.ts', 'workload');
  printer.print(printer.output, 'workload', fileKeys().workload.keys);
  return printer.text();
}

class TypePrinter {
  /** What the field gives when it has parsed a value. */
  readonly output: ts.Type;
  private readonly checker: ts.TypeChecker;
  private readonly names = new Map<ts.Type, string>();
  private readonly bodies = new Map<string, string>();

  constructor(
    private readonly file: string,
    exportedField: string,
  ) {
    const { config } = ts.readConfigFile(fullPath('tsconfig.json'), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, fullPath('.'));
    const program = ts.createProgram([fullPath(file)], options);
    const checker = (this.checker = program.getTypeChecker());
    const module = checker.getSymbolAtLocation(program.getSourceFile(fullPath(file))!)!;
    const field = checker.getTypeOfSymbol(checker.tryGetMemberInModuleExports(exportedField, module)!);
    this.output = checker.getTypeOfSymbol(field.getProperty('_output')!);
  }

  fieldType(name: string): ts.Type {
    return this.checker.getTypeOfSymbol(this.output.getProperty(name)!);
  }

  text(): string {
    return (
      headerFor(this.file) +
      [...this.bodies].map(([name, body]) => `export type ${name} = ${body};`).join('\n\n')
    );
  }

  /** The type of the field `name`, without `undefined`. `keys` supply the comments that its own fields lack. */
  print(whole: ts.Type, name: string, keys?: Record<string, Place>, outerName = ''): string {
    const { checker } = this;
    const type = whole.isUnion() ? whole.getNonNullableType() : whole;
    if (checker.isArrayType(type))
      return `(${this.print(checker.getTypeArguments(type as ts.TypeReference)[0], name, keys, outerName)})[]`;
    const members = type.isUnion() ? type.types : [type];
    if (!members.every((member) => this.isMapping(member))) return this.plain(type);
    if (!this.names.has(type)) {
      const usual = TYPE_NAMES[name] ?? capitalised(name);
      const typeName = [...this.names.values()].includes(usual) ? outerName + usual : usual;
      this.names.set(type, typeName);
      this.bodies.set(typeName, members.map((member) => this.mapping(member, typeName, keys)).join(' | '));
    }
    return this.names.get(type)!;
  }

  private isMapping(type: ts.Type): boolean {
    const isObject = (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
    return isObject && !this.checker.isArrayLikeType(type) && type.getProperties().length > 0;
  }

  /** Spelled out, since the generated file imports no names. A union is sorted, as the compiler's order may change. */
  private plain(type: ts.Type): string {
    if (type.flags & ts.TypeFlags.Any)
      throw new Error(`A value in ${this.file} has no type. Run tsc to see why.`);
    if (type.isUnion() && !(type.flags & ts.TypeFlags.Boolean))
      return type.types
        .map((member) => this.plain(member))
        .sort()
        .join(' | ');
    return this.checker.typeToString(
      type,
      undefined,
      ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias,
    );
  }

  private mapping(type: ts.Type, typeName: string, keys?: Record<string, Place>): string {
    const members = type.getProperties().map((field) => {
      const fieldType = this.checker.getTypeOfSymbol(field);
      if (fieldType.flags & ts.TypeFlags.Undefined) return '';
      const place = keys?.[field.name] ?? keys?.[field.name.replace(/(Ms|Bytes)$/, '')];
      // A field that has no key of its own, such as `costs`, holds those of the mapping around it.
      const innerKeys = place ? (place.keys ?? place.items?.keys) : keys;
      const comment = ts.displayPartsToString(field.getDocumentationComment(this.checker));
      return memberOf(
        field.name,
        this.print(fieldType, field.name, innerKeys, typeName),
        fieldType.isUnion() && fieldType.types.some(({ flags }) => flags & ts.TypeFlags.Undefined),
        comment || (place && withoutLinks(place.key!.description)),
      );
    });
    const others = type.getStringIndexType();
    return `{\n${members.join('')}${others ? `[name: string]: ${this.plain(others)};` : ''}}`;
  }
}
