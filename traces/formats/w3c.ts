import type { DurationUnit } from '../specs.ts';
import { splitCells } from './cells.ts';
import { chooseColumns } from './columns/choose.ts';
import { Sample, type Row } from './columns/column.ts';
import { Layout } from './columns/layout.ts';
import { Malformed, HEADER, type TextFormat } from './format.ts';
import { withoutSpaces } from './request.ts';

/** Zeek has a tab in place of the colon. */
export const FIELDS = /^#[ \t]*Fields(:|\t)(.*)/i;
const SOFTWARE = /^#[ \t]*Software:(.*)/i;
const NO_URL = new Malformed('has no field for the URL, such as cs-uri-stem');

/** The W3C's extended format, which IIS and CloudFront write, and Zeek's. Each #Fields line names the columns that follow it. */
export const w3c: TextFormat = {
  names: ['w3c', 'iis', 'cloudfront', 'zeek'],
  takesColumns: true,
  open(file) {
    let sample: Sample | undefined;
    let header: string[] = [];
    let layout: Layout | undefined;
    let format = 'w3c';
    let software = '';
    return (line) => {
      if (line.startsWith('#')) {
        const directive = FIELDS.exec(line);
        software = SOFTWARE.exec(line)?.[1] ?? software;
        if (directive === null) return undefined;
        format = directive[1] === ':' ? 'w3c' : 'zeek';
        header = headerOf(directive);
        sample ??= new Sample(rowsIn(file.sample));
        const choice = chooseColumns(sample.columnsOf(header), file.options.columns);
        const unit = unitOfTimeTaken(header, software, file.options.format);
        layout = choice && new Layout(choice, file, new Map([['time-taken', unit]])).report();
        return layout ? HEADER : NO_URL;
      }
      if (layout === undefined) return undefined;
      const cells = cellsOf(line, header);
      return cells
        ? layout.read(format, cells)
        : new Malformed(`does not have the ${header.length} fields that #Fields names`);
    };
  },
};

function headerOf([, , names]: RegExpExecArray): string[] {
  return withoutSpaces(names).split(/[ \t]+/);
}

/** Undefined unless there is one for each name. */
function cellsOf(line: string, header: string[]): string[] | undefined {
  const text = withoutSpaces(line);
  const separator = text.includes('\t') ? '\t' : ' ';
  // IIS writes a quote as it is, and other servers put quotes around a value that has spaces.
  let cells: string[] | undefined = text.split(separator);
  if (cells.length !== header.length) cells = splitCells(line, separator);
  return cells?.length === header.length ? cells : undefined;
}

function rowsIn(lines: string[]): Row[] {
  let header: string[] = [];
  return lines.flatMap((line) => {
    const directive = FIELDS.exec(line);
    if (directive) header = headerOf(directive);
    const cells = line.startsWith('#') ? undefined : cellsOf(line, header);
    return cells ? { header, cells } : [];
  });
}

/** The W3C's draft says seconds, but servers do not all follow it. So the unit is known only if the server is. */
function unitOfTimeTaken(
  header: string[],
  software: string,
  format: string | undefined,
): DurationUnit | undefined {
  if (header.includes('x-edge-location')) return 'seconds';
  if (/Microsoft (Internet Information|HTTP)/i.test(software) || header.includes('sc-win32-status'))
    return 'milliseconds';
  return format === 'iis' ? 'milliseconds' : format === 'cloudfront' ? 'seconds' : undefined;
}
