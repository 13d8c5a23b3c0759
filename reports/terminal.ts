import CliTable from 'cli-table3';
import { printable } from '../common/text.ts';
import type { Table } from './summary.ts';

export function terminalTable({ headings, rows, wordColumns }: Table): string {
  const table = new CliTable({
    head: headings.map(printable),
    colAligns: headings.map((_, column) => (column < wordColumns ? 'left' : 'right')),
    style: { head: [], border: [], compact: true },
  });
  table.push(...rows.map((row) => row.map(printable)));
  return table.toString();
}
