import type { ColumnNames, LogEntry } from '../formats/format.ts';
import { excerptOf } from '../input/lines.ts';
import type { SampleRow } from '../parsed-log.ts';

const MOST_ROWS = 3;
const LONGEST_VALUE = 100;

/** Keeps the first request of each format and choice of columns, so that the user can see how the log is read. */
export class SampleRows {
  readonly rows: SampleRow[] = [];
  private readonly kinds = new Set<string>();
  private readonly seen = new WeakSet<ColumnNames>();
  private latestFormat = '';

  add(entry: LogEntry, line: string, source: { place: string }): void {
    const { format, columns } = entry;
    if (columns ? this.seen.has(columns) : format === this.latestFormat) return;
    this.latestFormat = format;
    if (columns) this.seen.add(columns);
    const kind = JSON.stringify([format, columns?.used]);
    if (this.rows.length === MOST_ROWS || this.kinds.has(kind)) return;
    this.kinds.add(kind);

    const { url, site, method, status, sizeBytes: size, time, client, repeats } = entry;
    const values = {
      url,
      site,
      method,
      status,
      size,
      time,
      client,
      ...(columns?.used.repeats && { repeats }),
    };
    const shown = Object.entries(values).filter(([, value]) => value !== '');
    this.rows.push({
      place: source.place,
      line: excerptOf(line.replace(/\s*\n\s*/g, ' ')),
      values: Object.fromEntries(
        shown.map(([role, value]) => [role, excerptOf(String(value), LONGEST_VALUE)]),
      ),
      ...(columns && { columns: columns.used, unusedColumns: columns.unused }),
    });
  }
}
