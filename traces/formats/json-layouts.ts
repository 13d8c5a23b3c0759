import { readable } from '../input/lines.ts';
import type { Choice } from './columns/choice.ts';
import { chooseColumns, columnNamed, mayMatter } from './columns/choose.ts';
import { FEW_COLUMNS } from './columns/choose-url.ts';
import { type Row, Sample } from './columns/column.ts';
import { Layout } from './columns/layout.ts';
import type { FileContext } from './format.ts';

/** Each set of request headers makes other keys, so only so many sets, and keys, are remembered. */
const MOST_KEPT = 2000;
const MOST_LATE_ROWS = 20;

/** How to read the objects that have one set of keys. */
export interface Shape {
  /** It knows only the keys that matter. */
  layout: Layout;
  /** Where those are among all the keys, or -1. */
  places: number[];
}

/** Objects differ in their keys, so each set of keys gets its own choice of columns. A key's values are those of all the first objects. */
export class JsonLayouts {
  private readonly sample: Sample;
  private readonly shapes = new Map<string, Shape | undefined>();
  /** By the keys that matter, since choosing takes far longer than reading a line. */
  private readonly layouts = new Map<string, Layout | undefined>();
  private readonly mattering = new Map<string, boolean>();
  /** Keys that the user has named, and that a request may lack, since many programs leave out what is empty. */
  private readonly optionalKeys: string[];
  private lateRows = 0;

  constructor(
    firstRows: Row[],
    private readonly file: FileContext,
  ) {
    this.sample = new Sample(firstRows);
    const { query, site, client, time, date } = file.options.columns ?? {};
    const columns = this.sample.columnsOf(this.sample.names);
    this.optionalKeys = [query, site, client, time, date].flatMap((written) => {
      const column =
        typeof written === 'string' && written !== 'none' ? columnNamed(written, columns) : undefined;
      return column ? this.sample.names[columns.indexOf(column)] : [];
    });
  }

  /** Undefined if an object with these keys is no request. */
  shapeOf(row: Row): Shape | undefined {
    return kept(this.shapes, row.header.join(), () => {
      const header = row.header.filter((key) => this.matters(key));
      header.push(...this.optionalKeys.filter((key) => !header.includes(key)));
      const layout = kept(this.layouts, header.join(), () => this.layoutOf(header, row));
      return layout && { layout, places: header.map((key) => row.header.indexOf(key)) };
    });
  }

  private matters(key: string): boolean {
    return kept(this.mattering, key, () =>
      mayMatter(this.sample.columnsOf([key])[0], this.file.options.columns),
    );
  }

  private layoutOf(header: string[], row: Row): Layout | undefined {
    const { file, sample } = this;
    // A log's format may change after its first lines, and then this one shows what the new keys hold.
    if (!header.every((key) => sample.has(key)) && this.lateRows++ < MOST_LATE_ROWS) sample.add([row]);
    const columns = sample.columnsOf(header);
    // Naming the duration does not change which lines are requests, and a line that lacks it is still one.
    const { duration, ...given } = file.options.columns ?? {};
    const choice =
      (duration !== undefined && chooseColumns(columns, file.options.columns)) ||
      chooseColumns(columns, given);
    if (choice === undefined || (Object.keys(given).length === 0 && !isOfRequest(choice, row)))
      return undefined;
    const layout = new Layout(choice, file);
    layout.names.unused.push(...row.header.filter((key) => !header.includes(key)).map(readable));
    return layout;
  }
}

/** A program's own message may have a path in it too, and so may the wrapper around a line. */
function isOfRequest({ taken: { url, request, status, size, method } }: Choice, { header }: Row): boolean {
  if (request) return true;
  if (url!.name.plain === 'id' && header.length > FEW_COLUMNS) return false;
  const isNamed = url!.namedAs('url').grade !== 'silent' || url!.name.isOfObject;
  return Boolean(isNamed ? (status ?? size ?? method) : status && (size ?? method));
}

function kept<Value>(map: Map<string, Value>, key: string, make: () => Value): Value {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known!;
  if (map.size === MOST_KEPT) map.clear();
  const value = make();
  map.set(key, value);
  return value;
}
