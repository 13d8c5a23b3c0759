import type { Row } from './columns/column.ts';

// One object of JSON, as a row with named cells.

/** Far deeper than any log, and shallow enough for the stack. */
const DEEPEST = 100;
const QUERY_KEY = /^(query|query_?string|query_?params|args|params)$/i;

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
export function flatten(object: object): Row {
  const header: string[] = [];
  const cells: string[] = [];
  function add(parent: Record<string, unknown>, prefix: string, depth: number): void {
    for (const key in parent) {
      const written = parent[key];
      const value: unknown = Array.isArray(written) ? written[0] : written;
      const isObject = typeof value === 'object' && value !== null;
      if (!isObject || QUERY_KEY.test(key)) {
        header.push(prefix + key);
        cells.push(isObject ? queryOf(value, depth) : String(value ?? ''));
      }
      if (isObject && depth < DEEPEST) add(value as Record<string, unknown>, `${prefix}${key}.`, depth + 1);
    }
  }
  add(object as Record<string, unknown>, '', 1);
  return { header, cells };
}

/** Some servers log a query after they have taken it apart. */
function queryOf(parameters: object, depth: number): string {
  const textOf = (value: unknown): string => {
    if (typeof value !== 'object') return String(value);
    return value !== null && depth < DEEPEST ? `(${queryOf(value, depth + 1)})` : '';
  };
  return Object.entries(parameters)
    .map(([key, value]) => `${key}=${textOf(value)}`)
    .join('&');
}
