import CliTable from 'cli-table3';
import { printable } from '../../common/text.ts';
import type { Table } from './summary.ts';

/** Rules above and below only, because a table of results is wide. */
const NO_UPRIGHTS = {
  'top-left': '',
  'top-mid': '──',
  'top-right': '',
  'left-mid': '',
  'mid-mid': '──',
  'right-mid': '',
  left: '',
  middle: '  ',
  right: '',
  'bottom-left': '',
  'bottom-mid': '──',
  'bottom-right': '',
};

export function terminalTable({ headings, rows, wordColumns }: Table): string {
  const table = new CliTable({
    head: headings.map(printable),
    colAligns: headings.map((_, column) => (column < wordColumns ? 'left' : 'right')),
    chars: NO_UPRIGHTS,
    style: { head: [], border: [], compact: true, 'padding-left': 0, 'padding-right': 0 },
  });
  const widths = headings.map((_, column) =>
    column < wordColumns ? 0 : Math.max(0, ...rows.map((row) => afterValue(row[column]).length)),
  );
  const aligned = (cell: string, column: number): string =>
    printable(cell) + ' '.repeat(Math.max(0, widths[column] - afterValue(cell).length));
  table.push(...rows.map((row) => row.map(aligned)));
  return table.toString();
}

/** A cell's signs and interval. They are padded to one width, so that the values line up. */
function afterValue(cell: string): string {
  return /(?<=[\d%B])[*†]*( ±.*)?$/.exec(cell)?.[0] ?? '';
}
