import { chooseColumns } from './columns/choose.ts';
import { Sample, type Row } from './columns/column.ts';
import { Layout } from './columns/layout.ts';
import { isUrl } from './columns/values.ts';
import { type FileContext, Malformed, MESSAGE, type TextFormat } from './format.ts';
import { flatten, parseObject } from './json-object.ts';

/** Lines with the same keys have the same columns. Each set of request headers makes other keys. */
const MOST_SHAPES_KEPT = 1000;
const NO_STATUS = new Malformed('has no status, as the lines before it have');
/** A number with so many digits is rounded as it is parsed, and two ids could become one. */
const LONG_NUMBER = /^-?\d{16,}$|^-?[\d.]+e\+\d+$/;
const LONG_NUMBERS = /("(?:[^"\\]|\\.)*")|-?\d{16,}(?![\d.eE])(?<![.eE+-]\d+)|-\d{16,}(?![\d.eE])/g;

/** JSON objects, as Caddy, nginx and many others write them. */
export const json: TextFormat = {
  names: ['json', 'caddy'],
  takesColumns: true,
  open(file) {
    const layouts = new Map<string, Layout | undefined>();
    let sample: Sample | undefined;
    let hadStatus = false;
    return (line) => {
      const object = parseObject(line);
      if (object === undefined) return undefined;
      if (isCaddysMessage(object)) return MESSAGE;
      const row = flatten(object);
      const shape = row.header.join();
      if (!layouts.has(shape)) {
        if (layouts.size === MOST_SHAPES_KEPT) layouts.clear();
        sample ??= sampleOf(file);
        const found = layoutOf(row, sample, file);
        layouts.set(shape, found);
        if (found && (found.positions.status !== undefined || !hadStatus)) found.report();
      }
      const layout = layouts.get(shape);
      if (layout === undefined) return undefined;
      const { status, url, method, size } = layout.positions;
      if (status === undefined && hadStatus) return NO_STATUS;
      hadStatus = status !== undefined;
      const hasLongId = url !== undefined && LONG_NUMBER.test(row.cells[url]);
      const reading = layout.read('json', hasLongId ? exactCellsOf(line) : row.cells);
      const isSurelyRequest = method !== undefined && size !== undefined;
      return reading instanceof Malformed ? new Malformed(reading.reason, isSurelyRequest) : reading;
    };
  },
};

/** Caddy's errors and debug lines repeat a request that its access log has too. */
function isCaddysMessage({ logger }: Record<string, unknown>): boolean {
  return typeof logger === 'string' && /^http\.(?!log\.access)/.test(logger);
}

function sampleOf(file: FileContext): Sample {
  const objects = file
    .layers()
    .flat()
    .map(parseObject)
    .filter((object) => object !== undefined);
  return new Sample(objects.filter((object) => !isCaddysMessage(object)).map(flatten));
}

/** Undefined if a line with these keys is no request. */
function layoutOf(row: Row, sample: Sample, file: FileContext): Layout | undefined {
  // A log whose format changes after its first lines has only this line to go by.
  const isNew = row.header.filter((key) => sample.has(key)).length <= row.header.length / 2;
  const columns = (isNew ? new Sample([row]) : sample).columnsOf(row.header);
  // Naming the duration does not change which lines are requests, and a line that lacks it is still one.
  const { duration, ...given } = file.options.columns ?? {};
  const choice =
    (duration !== undefined && chooseColumns(columns, file.options.columns)) || chooseColumns(columns, given);
  if (choice === undefined) return undefined;
  // A program's own message may have a path in it too, and so may the wrapper around a line.
  const { url, request, status, size, method } = choice.taken;
  const hasUrl =
    request !== undefined ||
    url!.namedAs('url').grade !== 'silent' ||
    (url!.holds(isUrl) && status && (size ?? method)) ||
    url!.name.isOfObject;
  const isRequest = hasUrl && (status ?? size ?? method ?? request) !== undefined;
  return isRequest || Object.keys(given).length > 0 ? new Layout(choice, file) : undefined;
}

function exactCellsOf(line: string): string[] {
  const quoted = line.replace(LONG_NUMBERS, (number, text?: string) => text ?? `"${number}"`);
  return flatten(parseObject(quoted) ?? parseObject(line)!).cells;
}
