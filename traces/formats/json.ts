import { type FileContext, Malformed, MESSAGE, type TextFormat } from './format.ts';
import { JsonLayouts } from './json-layouts.ts';
import { flatten, parseObject } from './json-object.ts';

const NO_STATUS = new Malformed('has no status, as the lines before it have');
/** A number with so many digits is rounded as it is parsed, and two ids could become one. */
const LONG_NUMBER = /^-?\d{16,}$|^-?[\d.]+e\+\d+$/;
const LONG_NUMBERS = /("(?:[^"\\]|\\.)*")|-?\d{16,}(?![\d.eE])(?<![.eE+-]\d+)|-\d{16,}(?![\d.eE])/g;

/** JSON objects, as Caddy, nginx and many others write them. */
export const json: TextFormat = {
  names: ['json', 'caddy'],
  takesColumns: true,
  open(file) {
    let layouts: JsonLayouts | undefined;
    let hadStatus = false;
    return (line) => {
      const object = parseObject(line);
      if (object === undefined) return undefined;
      if (isCaddysMessage(object)) return MESSAGE;
      const row = flatten(object);
      const shape = (layouts ??= new JsonLayouts(firstObjectsOf(file).map(flatten), file)).shapeOf(row);
      if (shape === undefined) return undefined;
      const { layout, places } = shape;
      const { status, url, method, size } = layout.positions;
      if (status === undefined && hadStatus) return NO_STATUS;
      hadStatus = status !== undefined;

      const hasLongId = url !== undefined && LONG_NUMBER.test(row.cells[places[url]]);
      const cells = hasLongId ? exactCellsOf(line) : row.cells;
      const reading = layout.report().read(
        'json',
        places.map((at) => cells[at]),
      );
      const isSurelyRequest = method !== undefined && size !== undefined;
      return reading instanceof Malformed ? new Malformed(reading.reason, isSurelyRequest) : reading;
    };
  },
};

/** Caddy's errors and debug lines repeat a request that its access log has too. */
function isCaddysMessage({ logger }: Record<string, unknown>): boolean {
  return typeof logger === 'string' && /^http\.(?!log\.access)/.test(logger);
}

function firstObjectsOf(file: FileContext): object[] {
  const objects = file.layers().flat().map(parseObject);
  return objects.filter((object) => object !== undefined).filter((object) => !isCaddysMessage(object));
}

function exactCellsOf(line: string): string[] {
  const quoted = line.replace(LONG_NUMBERS, (number, text?: string) => text ?? `"${number}"`);
  return flatten(parseObject(quoted) ?? parseObject(line)!).cells;
}
