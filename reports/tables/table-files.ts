import { stringify } from 'csv-stringify/sync';
import type { Figure, Mark } from '../figures/figures.ts';
import type { Table } from './summary.ts';

export const TABLE_ENDINGS = ['csv', 'md', 'tex'] as const;
const LATEX: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '|': '\\textbar{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '–': '--',
  '…': '\\dots{}',
  '[': '{[}',
  '*': '{*}',
  '×': '$\\times$',
  '±': '$\\pm$',
  µ: '$\\mu$',
  '−': '$-$',
  '≥': '$\\geq$',
  '≤': '$\\leq$',
};
/** A column with a longer cell is set as paragraphs. */
const LONGEST_UNBROKEN = 36;

/** A table in each of its formats, by their files' endings. */
export function tableFiles(table: Table): Record<(typeof TABLE_ENDINGS)[number], string> {
  const { headings, rows } = table;
  // Numbers go bare, so that a spreadsheet takes them as numbers.
  const bare = (cell: string): string | number =>
    /^-?[\d,]*\.?\d+$/.test(cell) ? Number(cell.replaceAll(',', '')) : cell === '–' ? '' : cell;
  const csv = stringify([headings, ...rows.map((row) => row.map(bare))], {
    escape_formulas: true,
    cast: { number: (value) => ({ value: String(value), escape_formulas: false }) },
  });
  return { csv, md: markdownOf(table), tex: latexOf(table) };
}

/** A figure's values, with a column for each series, and one for its error bars if it has any. */
export function figureTable({ xLabel, yLabel, categories, series }: Figure): Table {
  const xs = [...new Set(series.flatMap(({ marks }) => marks.map(({ x }) => x)))].sort((a, b) => a - b);
  const textOf = (value = NaN): string => (Number.isNaN(value) ? '–' : String(Number(value.toPrecision(5))));
  const columns = series.flatMap(({ label, marks }) => {
    const cells = (key: keyof Pick<Mark, 'y' | 'interval'>): string[] =>
      xs.map((x) => textOf(marks.find((mark) => mark.x === x)?.[key]));
    const hasBars = marks.some(({ interval }) => interval !== undefined);
    return [
      [series.length > 1 ? label : yLabel, ...cells('y')],
      ...(hasBars ? [[`${label} ±`.trim(), ...cells('interval')]] : []),
    ];
  });
  return {
    headings: [xLabel, ...columns.map(([heading]) => heading)],
    rows: xs.map((x, row) => [categories?.[x] ?? textOf(x), ...columns.map((column) => column[row + 1])]),
    wordColumns: categories ? 1 : 0,
  };
}

function markdownOf({ headings, rows, wordColumns }: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  const escaped = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\|*_`<>[\]&]/g, '\\$&');
  const rule = headings.map((_, column) => (column < wordColumns ? '---' : '---:'));
  return [headings.map(escaped), rule, ...rows.map((row) => row.map(escaped))].map(line).join('');
}

/** It needs no package. */
function latexOf({ headings, rows, wordColumns }: Table): string {
  const escaped = (text: string): string =>
    [...text.replace(/\s+/g, ' ')].map((char) => LATEX[char] ?? char.replace(/[&%$#_{}]/, '\\$&')).join('');
  const line = (cells: string[]): string => `${cells.map(escaped).join(' & ')} \\\\`;
  const kinds = headings.map((_, column) => {
    if (rows.some((row) => row[column].length > LONGEST_UNBROKEN)) return 'p{0.27\\linewidth}';
    return column < wordColumns ? 'l' : 'r';
  });
  const body = [line(headings), '\\hline', ...rows.map(line)];
  return [`\\begin{tabular}{${kinds.join('')}}`, '\\hline', ...body, '\\hline', '\\end{tabular}', ''].join(
    '\n',
  );
}
