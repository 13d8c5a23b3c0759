import { reportColumns, type Positions, positionsIn } from './fields/columns.ts';
import { Malformed, MESSAGE, type TextFormat } from './format.ts';
import { readRow } from './fields/row.ts';

const DEEPEST = 4;
/** Lines with the same keys have the same columns. Each set of request headers makes other keys. */
const MOST_SHAPES_KEPT = 1000;
/** Log shippers put a server's fields under one of these. */
const WRAPPERS = /^(@?fields|nginx|json|jsonPayload|_source)\./;
const NO_STATUS = new Malformed('has no status, as the lines before it have');

/** One JSON object on each line, as Caddy and nginx write them. */
export const json: TextFormat = {
  names: ['json', 'caddy'],
  takesColumns: true,
  open(file) {
    const shapes = new Map<string, Positions | undefined>();
    let hadStatus = false;
    return (line) => {
      const object = parseObject(line);
      if (object === undefined) return undefined;
      // Caddy's errors and debug lines repeat a request that its access log has too.
      if (/^http\.(?!log\.access)/.test(typeof object.logger === 'string' ? object.logger : ''))
        return MESSAGE;
      const { keys, values } = flatten(object);
      const shape = keys.join();
      if (!shapes.has(shape)) {
        if (shapes.size === MOST_SHAPES_KEPT) shapes.clear();
        const names = file.options.columns ? keys : keys.map((key) => key.replace(WRAPPERS, ''));
        const found = positionsIn(names, file.options);
        // A program's own message may have a path in it too.
        const isRequest = (found?.status ?? found?.size ?? found?.method ?? found?.request) !== undefined;
        shapes.set(shape, isRequest || file.options.columns ? found : undefined);
        if (shapes.get(shape) && (found!.status !== undefined || !hadStatus))
          reportColumns(found!, keys, file);
      }
      const positions = shapes.get(shape);
      if (positions === undefined) return undefined;
      if (positions.status === undefined && hadStatus) return NO_STATUS;
      hadStatus = positions.status !== undefined;
      return readRow('json', values, positions);
    };
  },
};

/** Undefined if the line is not one JSON object. */
export function parseObject(line: string): Record<string, unknown> | undefined {
  if (!/^[ \t]*\{/.test(line)) return undefined;
  try {
    // Unless it has escape=json, nginx writes \x22, which JSON lacks.
    return JSON.parse(
      line.includes('\\x') ? line.replace(/\\(\\)|\\x/g, (all, pair) => (pair ? all : '\\u00')) : line,
    );
  } catch {
    return undefined;
  }
}

/** Inner keys get dotted names. Of a list, such as a header's values, the first counts. */
export function flatten(object: object): { keys: string[]; values: string[] } {
  const [keys, values]: string[][] = [[], []];
  function add(parent: object, prefix: string, depth: number): void {
    for (const [key, written] of Object.entries(parent)) {
      const value: unknown = Array.isArray(written) ? written[0] : written;
      if (typeof value !== 'object' || value === null) {
        keys.push(prefix + key);
        values.push(String(value ?? ''));
      } else if (depth < DEEPEST) add(value, `${prefix}${key}.`, depth + 1);
    }
  }
  add(object, '', 1);
  return { keys, values };
}
