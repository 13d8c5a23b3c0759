import { readable } from '../input/lines.ts';
import type { Choice } from './columns/choice.ts';
import { chooseColumns, mayMatter } from './columns/choose.ts';
import { FEW_COLUMNS } from './columns/choose-url.ts';
import { type Row, Sample } from './columns/column.ts';
import { Layout } from './columns/layout.ts';
import type { FileContext } from './format.ts';

/** Each set of request headers makes other keys, so only so many sets, and keys, are remembered. */
const MOST_KEPT = 2000;

/** How to read the objects that have one set of keys. */
export interface Shape {
  /** It knows only the keys that matter. */
  layout: Layout;
  /** Where those are among all the keys. */
  places: number[];
}

/** Objects differ in their keys, so each set of keys gets its own choice of columns. A key's values are those of all the first objects. */
export class JsonLayouts {
  private readonly sample: Sample;
  private readonly shapes = new Map<string, Shape | undefined>();
  /** By the keys that matter, since choosing takes far longer than reading a line. */
  private readonly layouts = new Map<string, Layout | undefined>();
  private readonly mattering = new Map<string, boolean>();

  constructor(
    firstRows: Row[],
    private readonly file: FileContext,
  ) {
    this.sample = new Sample(firstRows);
  }

  /** Undefined if an object with these keys is no request. */
  shapeOf(row: Row): Shape | undefined {
    return kept(this.shapes, row.header.join(), () => {
      const places = [...row.header.keys()].filter((at) => this.matters(row.header[at]));
      const layout = kept(this.layouts, places.map((at) => row.header[at]).join(), () =>
        this.layoutOf(row, places),
      );
      return layout && { layout, places };
    });
  }

  private matters(key: string): boolean {
    return kept(this.mattering, key, () =>
      mayMatter(this.sample.columnsOf([key])[0], this.file.options.columns),
    );
  }

  private layoutOf(row: Row, places: number[]): Layout | undefined {
    const { file } = this;
    const [header, cells] = [row.header, row.cells].map((all) => places.map((at) => all[at]));
    // A log whose format changes after its first lines has only this line to go by.
    const isNew = header.filter((key) => this.sample.has(key)).length <= header.length / 2;
    const columns = (isNew ? new Sample([{ header, cells }]) : this.sample).columnsOf(header);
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
