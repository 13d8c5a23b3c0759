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
  table.push(...rows.map((row) => row.map(printable)));
  return table.toString();
}
