import ts from 'typescript';
import { type Files, fullPath, headerFor } from './generator.ts';

// Types are gone when a program runs, so this writes the types of results.json again as zod schemas, which can check a file.

const RESULTS = 'reports/format.ts';
const REPRODUCTION = 'experiments/papers/reproduction.ts';
const METRICS = fullPath('reports/metrics/types.generated.ts');

const { config } = ts.readConfigFile(fullPath('tsconfig.json'), ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, fullPath('.'));
const program = ts.createProgram([RESULTS, REPRODUCTION].map(fullPath), options);
const checker = program.getTypeChecker();

export const files: Files = {
  'reports/stored/shape.generated.ts': moduleFor(RESULTS, 'Results'),
  // Each of its parts is checked by itself, as a run is.
  'experiments/papers/shape.generated.ts': moduleFor(REPRODUCTION, 'Reproduction', 'Results'),
};

function moduleFor(file: string, root: string, leftOut?: string): string {
  const module = checker.getSymbolAtLocation(program.getSourceFile(fullPath(file))!)!;
  const declared = new Map<string, string>();
  const numbers = new Set<string>();
  schemaOf(checker.getDeclaredTypeOfSymbol(checker.tryGetMemberInModuleExports(root, module)!), root);
  return `${headerFor(file)}import { z } from 'zod';

    /** The numbers that are no metrics, each by its type and field. */
    export type NumberName = ${[...numbers].map((name) => `'${name}'`).join(' | ')};

    /** Fields that it does not know are allowed, since a later release may add some. */
    export function shapeWith(number: (name: NumberName) => z.ZodType): z.ZodType {
      ${[...declared].map(([name, schema]) => `const ${name} = ${schema};`).join('\n')}
      return ${root};
    }`;

  /** `place` is the nearest type that has a name, and the fields that lead from it. */
  function schemaOf(type: ts.Type, place: string, isMetric = false): string {
    const { flags } = type;
    if (flags & ts.TypeFlags.Unknown) return 'z.unknown()';
    if (flags & ts.TypeFlags.String) return 'z.string()';
    // Any metric may be NaN, which is null in JSON. Its range is checked from its declaration.
    if (flags & ts.TypeFlags.Number && isMetric) return 'z.number().nullable()';
    if (flags & ts.TypeFlags.Number) return numbers.add(place) && `number('${place}')`;
    if (type.isUnion() || flags & ts.TypeFlags.Literal) return unionOf(type, place, isMetric);
    if (checker.isArrayType(type)) return `z.array(${schemaOf(type.getNumberIndexType()!, place)})`;
    if (checker.isTupleType(type)) {
      const items = checker.getTypeArguments(type as ts.TypeReference);
      return `z.tuple([${items.map((item) => schemaOf(item, place))}])`;
    }
    if (!(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      throw new Error(`JSON cannot hold ${place}, which is of the type ${checker.typeToString(type)}.`);
    const name = nameOf(type);
    if (name === undefined) return mappingOf(type, place);
    if (name === leftOut) return 'z.unknown()';
    if (!declared.has(name)) declared.set(name, mappingOf(type, name));
    return name;
  }

  function unionOf(type: ts.Type, place: string, isMetric: boolean): string {
    const all = type.isUnion() ? type.types : [type];
    const has = (flag: ts.TypeFlags): boolean => all.some(({ flags }) => flags & flag);
    // Sorted, as the compiler's order may change.
    const literals = all
      .filter(({ flags }) => flags & ts.TypeFlags.Literal)
      .map((one) => checker.typeToString(one))
      .sort();
    const members = all
      .filter(({ flags }) => !(flags & (ts.TypeFlags.Literal | ts.TypeFlags.Undefined | ts.TypeFlags.Null)))
      .map((one) => schemaOf(one, place, isMetric))
      .sort();
    if (literals.length > 0)
      members.push(literals.join() === 'false,true' ? 'z.boolean()' : `z.literal([${literals}])`);
    return (
      (members.length === 1 ? members[0] : `z.union([${members}])`) +
      (has(ts.TypeFlags.Null) && !isMetric ? '.nullable()' : '') +
      (has(ts.TypeFlags.Undefined) ? '.optional()' : '')
    );
  }

  function mappingOf(type: ts.Type, place: string): string {
    const fields = type.getProperties().map((field) => {
      const isMetric = field.declarations?.[0].getSourceFile().fileName === METRICS;
      const schema = schemaOf(checker.getTypeOfSymbol(field), `${place}.${field.name}`, isMetric);
      return `'${field.name}': ${schema}`;
    });
    const others = type.getStringIndexType();
    if (others === undefined) return `z.looseObject({${fields}})`;
    return `z.object({${fields}}).catchall(${schemaOf(others, place)})`;
  }
}

/** Undefined for a type that is written in its place, or made by one such as `Pick`. */
function nameOf(type: ts.Type): string | undefined {
  if (type.isClassOrInterface()) return type.symbol.name;
  return type.aliasTypeArguments ? undefined : type.aliasSymbol?.name;
}
