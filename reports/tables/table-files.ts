import { printable } from '../../common/text.ts';
import { type Figure, type Value, xsOf } from '../figures/figure.ts';
import { withSigns } from '../metrics/signs.ts';
import { csvOf } from './csv.ts';
import { type Table, withNotes } from './summary.ts';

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
  '†': '\\dag{}',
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
  const csv = csvOf([headings, ...rows.map((row) => row.map(bare))]);
  return { csv, md: markdownOf(table), tex: latexOf(table) };
}

/** Several tables in one Markdown file, and in one LaTeX file. */
export function joinedFiles(tables: Table[]): Record<'md' | 'tex', string> {
  return { md: tables.map(markdownOf).join('\n'), tex: tables.map(latexOf).join('\n\\medskip\n') };
}

/** A figure's values, with a column for each series or baseline, and one for its error bars if it has any. */
export function figureTable(figure: Figure): Table {
  const { xLabel, yLabel, categories, series, baselines = [] } = figure;
  const xs = xsOf(figure);
  const textOf = (value = NaN): string => (Number.isNaN(value) ? '–' : String(Number(value.toPrecision(5))));
  const lines: [string, (Value | undefined)[]][] = [
    ...series.map(({ label, marks, flagged }): [string, (Value | undefined)[]] => {
      const byX = new Map(marks.map((mark) => [mark.x, { flagged, ...mark }]));
      return [label, xs.map((x) => byX.get(x))];
    }),
    ...baselines.map((baseline): [string, Value[]] => [baseline.label, xs.map(() => baseline)]),
  ];
  const columns = lines.flatMap(([label, values]) => [
    [lines.length > 1 ? label : yLabel, ...values.map((value) => withSigns(textOf(value?.y), value ?? {}))],
    ...(values.some((value) => value?.interval !== undefined)
      ? [[`${label} ±`.trim(), ...values.map((value) => textOf(value?.interval))]]
      : []),
  ]);
  return withNotes({
    headings: [xLabel, ...columns.map(([heading]) => heading)],
    rows: xs.map((x, row) => [categories?.[x] ?? textOf(x), ...columns.map((column) => column[row + 1])]),
    wordColumns: categories ? 1 : 0,
  });
}

function onOneLine(text: string): string {
  return printable(text).replace(/\s+/g, ' ');
}

function markdownOf({ headings, rows, wordColumns, notes = [] }: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |\n`;
  const escaped = (text: string): string => onOneLine(text).replace(/[\\|*_`<>[\]&]/g, '\\$&');
  const rule = headings.map((_, column) => (column < wordColumns ? '---' : '---:'));
  const lines = [headings.map(escaped), rule, ...rows.map((row) => row.map(escaped))].map(line);
  return [...lines, ...notes.map((note) => `\n${escaped(note)}\n`)].join('');
}

/** It needs no package. */
function latexOf({ headings, rows, wordColumns, notes = [] }: Table): string {
  const escaped = (text: string): string =>
    [...onOneLine(text)].map((char) => LATEX[char] ?? char.replace(/[&%$#_{}]/, '\\$&')).join('');
  const line = (cells: string[]): string => `${cells.map(escaped).join(' & ')} \\\\`;
  const kinds = headings.map((_, column) => {
    if (rows.some((row) => row[column].length > LONGEST_UNBROKEN)) return 'p{0.27\\linewidth}';
    return column < wordColumns ? 'l' : 'r';
  });
  const body = [line(headings), '\\hline', ...rows.map(line)];
  // A box of no width, so that a note does not stretch the last column.
  const below = notes.map(
    (note) => `\\multicolumn{${headings.length}}{l}{\\makebox[0pt][l]{\\footnotesize ${escaped(note)}}} \\\\`,
  );
  return [
    `\\begin{tabular}{${kinds.join('')}}`,
    '\\hline',
    ...body,
    '\\hline',
    ...below,
    '\\end{tabular}',
    '',
  ].join('\n');
}
