import { sum } from '../../common/numbers.ts';
import { type Column, MOST, Sample } from './columns/column.ts';
import { type FileContext, type LineParser, objectEntry, type TextFormat } from './format.ts';

/** Time, id and size. LRB's traces add features after them. */
const TIME_ID_SIZE = /^[ \t]*(\d+(?:\.\d+)?)[ \t]+(\w+)[ \t]+(\d+)(?:[ \t]+\d+)*[ \t]*$/;
const MOST_COLUMNS = 50;
const ONE_WORD = /^[ \t]*([\w/][^ \t,;|]*)[ \t]*$/;

export const webcachesim = plainTrace(
  'webcachesim',
  (line) => {
    const fields = TIME_ID_SIZE.exec(line);
    return fields ? objectEntry('webcachesim', fields[2], Number(fields[3]), fields[1]) : undefined;
  },
  weighColumns,
);

/** libCacheSim's text format: one id, or one URL, on each line. */
export const idList = plainTrace('ids', (line) => {
  const fields = ONE_WORD.exec(line);
  return fields ? objectEntry('ids', fields[1], 0, '') : undefined;
});

/** Such a file has nothing to show its format by, except that most of its lines fit. */
function plainTrace(name: string, parse: LineParser, check?: (file: FileContext) => void): TextFormat {
  return {
    names: [name],
    isWholeFile: true,
    open(file) {
      if (file.options.format === name) return parse;
      const lines = file.sample.filter((line) => /^[ \t]*[^ \t#]/.test(line));
      const fitting = lines.filter((line) => parse(line)).length;
      if (2 * fitting <= lines.length) return undefined;
      check?.(file);
      return parse;
    },
  };
}

/** Any table of numbers fits the format. So it warns unless the values are those of times, ids and sizes. */
function weighColumns({ name, sample, warn }: FileContext): void {
  const rows = sample
    .filter((line) => TIME_ID_SIZE.test(line))
    .map((line) => line.trim().split(/[ \t]+/, MOST_COLUMNS));
  const header = rows[0].map(() => '');
  const columns = new Sample(rows.map((cells) => ({ header, cells }))).columnsOf(header);
  const [times, ids, sizes, ...others] = columns;
  const total = (column: Column): number => sum(column.filled.map(Number));
  // An object keeps its size. With more columns to choose from, one with larger numbers is as likely to hold it.
  const isLikeSizes = (column: Column): boolean =>
    column.varies && total(column) > total(sizes) && !column.rises;
  const areSizesClear =
    others.length === 0 || (!(sizes.steadinessBy(ids) < MOST) && !others.some(isLikeSizes));
  if ((times.rises || !times.varies) && areSizesClear) return;
  warn(
    `${name} has ${columns.length} columns with no header. Column 1 is taken for the time, 2 for the object and 3 for its size, ` +
      `but their values do not look so. If that is right, say so with --format webcachesim or workload.format. ` +
      `If not, give their numbers, as in --columns url=${columns.length - 1},size=${columns.length} or workload.columns.`,
  );
}
