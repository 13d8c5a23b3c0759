import { countOf } from '../../common/numbers.ts';
import { readable } from '../input/lines.ts';
import { splitCells } from './cells.ts';
import { chooseColumns } from './columns/choose.ts';
import { type Row, Sample } from './columns/column.ts';
import { Layout } from './columns/layout.ts';
import { Name, NAMED_ROLES } from './columns/names.ts';
import {
  BLANK,
  CUT,
  Malformed,
  type FileContext,
  HEADER,
  isEntry,
  type LineParser,
  MOST_LINES_A_ROW,
  OPEN_QUOTE,
  Skip,
  type TextFormat,
} from './format.ts';
import { withoutSpaces } from './request.ts';

const SEPARATORS = ['\t', ';', ',', '|', ' '];
/** The header must be among this many first lines. */
const LINES_SEARCHED = 100;
/** A header is tested on this many rows. */
const LINES_TRIED = 20;
const EMPTY_ROW = /^[ \t,;|"]*$/;
const TITLE = new Skip('title');

/** One way to read the file. */
interface Table {
  separator: string;
  /** Empty names, if the table has no header. */
  header: string[];
  sample: Sample;
  layout: Layout;
  /** How many lines stand before the header, or before the first row. */
  titleLines: number;
}

/** CSV and TSV, by their header or by the user's `columns`. */
export const table: TextFormat = {
  names: ['csv', 'tsv'],
  isWholeFile: true,
  takesColumns: true,
  open(file) {
    const found = likeliestTable(file);
    if (found === undefined) return undefined;
    found.layout.report();
    const parse = rowParser(found, file);
    let lines = 0;
    return (line, isCut) =>
      lines++ < found.titleLines && !EMPTY_ROW.test(line) ? TITLE : parse(line, isCut);
  },
};

function likeliestTable(file: FileContext): Table | undefined {
  let first: Table | undefined;
  for (const tables of [tablesWithHeader(file), tablesWithoutHeader(file)]) {
    for (const one of tables) {
      if (fitsRows(one, file)) return one;
      if (one.separator !== ' ') first ??= one;
    }
  }
  // If none fits its rows, the first one's complaints say why.
  return first;
}

function* tablesWithHeader(file: FileContext): Generator<Table> {
  for (const [titleLines, line] of file.sample.slice(0, LINES_SEARCHED).entries()) {
    for (const separator of SEPARATORS) {
      const header = headerCells(line, separator);
      const found = isHeader(header, file) && tableOf(header, separator, titleLines + 1, file);
      if (found) yield { ...found, titleLines };
    }
  }
}

/** Any line has columns of the user's numbers, and values that look like something. So it is names that must show a header. */
function isHeader(cells: string[], { options }: FileContext): boolean {
  const given = Object.values(options.columns ?? {}).filter((column) => column !== 'none');
  const names = cells.map((cell) => new Name(readable(cell)));
  const wanted = given.filter((column) => typeof column === 'string');
  if (wanted.length > 0)
    return wanted.every((one) => names.some((name) => name.is(one) || name.endsWith(one)));
  const grades = names
    .filter(({ text, plain }) => !/^[\d/]|[=?]|.:[^ ]/.test(text) && plain !== '')
    .map((name) => (name.plain === 'id' ? ['usual'] : NAMED_ROLES.map((role) => name.as(role).grade)));
  const usual = grades.filter((ones) => ones.includes('usual')).length;
  const named = grades.filter((ones) => ones.includes('usual') || ones.includes('hint')).length;
  return usual > 0 ? named + given.length > 1 : named > 2;
}

function headerCells(line: string, separator: string): string[] {
  return (splitCells(line.replace(/^# */, ''), separator) ?? []).map(withoutSpaces);
}

/** A table whose header is missing or says nothing that we know. The first row may follow one such line. */
function* tablesWithoutHeader(file: FileContext): Generator<Table> {
  const first = file.sample.findIndex((line) => !EMPTY_ROW.test(line) && !line.startsWith('#'));
  if (typeof file.options.columns?.url !== 'number' || first < 0) return;
  for (const separator of SEPARATORS) {
    const cells = splitCells(file.sample[first], separator) ?? [];
    const found = tableOf(
      cells.map(() => ''),
      separator,
      Math.min(first + 1, file.sample.length - 1),
      file,
    );
    if (found === undefined || (cells.length === 1 && separator !== ' ')) continue;
    yield { ...found, titleLines: isEntry(found.layout.read('', cells)) ? first : first + 1 };
  }
}

function tableOf(
  header: string[],
  separator: string,
  firstRow: number,
  file: FileContext,
): Omit<Table, 'titleLines'> | undefined {
  const sample = new Sample(rowsIn(file.sample.slice(firstRow), header, separator));
  const layout = layoutOf(header, sample, file);
  return layout && { separator, header, sample, layout };
}

function rowsIn(lines: string[], firstHeader: string[], separator: string): Row[] {
  const rows: Row[] = [];
  let header = firstHeader;
  for (let at = 0; at < lines.length; at++) {
    let cells = splitCells(lines[at], separator);
    // A cell in quotes may have line ends in it.
    for (let count = 2; cells === undefined && count <= MOST_LINES_A_ROW; count++) {
      cells = splitCells(lines.slice(at, at + count).join('\n'), separator);
      if (cells) at += count - 1;
    }
    if (cells === undefined || lines[at].startsWith('#')) continue;
    if (repeatsHeader(cells, header)) header = cells.map(withoutSpaces);
    else rows.push({ header, cells });
  }
  return rows;
}

/** Joined files have a header each, perhaps with the columns in another order. */
function repeatsHeader(cells: string[], header: string[]): boolean {
  return (
    cells.filter((cell) => cell !== '' && header.includes(withoutSpaces(cell))).length > cells.length / 2
  );
}

function layoutOf(header: string[], sample: Sample, file: FileContext): Layout | undefined {
  const choice = chooseColumns(sample.columnsOf(header), file.options.columns);
  return choice && new Layout(choice, file);
}

function fitsRows(found: Table, file: FileContext): boolean {
  const parse = rowParser(found, { ...file, warn() {} });
  const lines = file.sample.slice(found.titleLines, found.titleLines + LINES_TRIED);
  const readings = lines.map((line) => parse(line)).filter((reading) => !(reading instanceof Skip));
  return 2 * readings.filter(isEntry).length >= readings.length;
}

function rowParser({ separator, header, sample, layout }: Table, file: FileContext): LineParser {
  const format = separator === '\t' ? 'tsv' : 'csv';
  return (line, isCut) => {
    if (EMPTY_ROW.test(line)) return BLANK;
    const cells = splitCells(line, separator);
    if (cells === undefined) return isCut ? CUT : OPEN_QUOTE;
    const { size, objectSize, url, request } = layout.positions;
    const urlName = header[url ?? request!];
    if (line[0] === '#' || (urlName !== '' && line.includes(urlName))) {
      const again = headerCells(line, separator);
      const found =
        urlName !== '' && again.includes(urlName) && isHeader(again, file) && layoutOf(again, sample, file);
      if (found) [header, layout] = [again, found.report()];
      if (found || line[0] === '#') return HEADER;
    }

    // Spreadsheets add and drop empty cells at the end of a row.
    const isTooLong =
      cells.length > header.length && cells.slice(header.length).some((cell) => withoutSpaces(cell) !== '');
    if (isTooLong || cells.length < layout.fewestCells)
      return new Malformed(
        `has ${countOf(cells.length, 'cell')}, and the table has ${header.length} columns`,
      );
    // Where commas part the cells, a point is a decimal one.
    for (const at of [size, objectSize])
      if (at !== undefined && separator === ',' && cells[at].endsWith('.000'))
        cells[at] = cells[at].replace(/^(\d+)\.000$/, '$1');
    const reading = layout.read(format, cells);
    return isCut && isEntry(reading) && cells.length < header.findLastIndex(Boolean) + 1 ? CUT : reading;
  };
}
