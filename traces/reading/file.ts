import { InputError } from '../../common/errors.ts';
import { CUT, type FileContext, type RecordLayout, type TextFormat } from '../formats/format.ts';
import { json } from '../formats/json.ts';
import { recordFormats, textFormats } from '../formats/registry.ts';
import { isTemplate, templateFormat } from '../formats/template.ts';
import type { Bytes } from '../input/bytes.ts';
import { jsonListIn, readJsonList } from '../input/json-list.ts';
import { type LineListener, readLines } from '../input/lines.ts';
import type { LogOptions } from '../specs.ts';
import { otherKindOf } from './causes.ts';
import type { Ledger } from './ledger.ts';
import { TextReader } from './text-reader.ts';

/** Finds a file's format, and enters all its lines or records in the ledger. */
export async function readFile(bytes: Bytes, file: FileContext, ledger: Ledger): Promise<void> {
  const { format: chosen, columns } = file.options;
  const otherKind = otherKindOf(bytes.start);
  if (otherKind) throw new InputError(`${file.name} is ${otherKind}.`);

  for (const format of columns ? [] : recordFormats.filter(({ names }) => allows(chosen, names))) {
    const layout = format.open(bytes.start, chosen !== undefined);
    if (layout) return readRecords(bytes, layout, ledger);
  }
  const formats = textFormatsFor(file.options);
  const list = formats.includes(json) ? jsonListIn(bytes, file.name) : undefined;
  const reader = new TextReader(
    list ? formats.filter(({ isWholeFile }) => !isWholeFile) : formats,
    file,
    ledger,
  );
  const onLine: LineListener = (line, isCut) => reader.read(line, isCut);
  if (list) {
    ledger.unit = 'object';
    const isWhole = await readJsonList(bytes, file.name, list, onLine);
    if (!isWhole)
      file.warn(
        `${file.name} ends before its JSON does, so it was cut short or lacks a bracket. Export it again.`,
      );
  } else await readLines(bytes, file.name, onLine);
  reader.finish();
}

function allows(chosen: string | undefined, names: string[]): boolean {
  return chosen === undefined || names.includes(chosen);
}

function textFormatsFor({ format, columns }: LogOptions): TextFormat[] {
  if (format !== undefined && isTemplate(format)) return [templateFormat(format)];
  return textFormats.filter(({ names, takesColumns }) => allows(format, names) && (takesColumns || !columns));
}

async function readRecords({ chunks }: Bytes, layout: RecordLayout, ledger: Ledger): Promise<void> {
  const { headerBytes, recordBytes, read } = layout;
  ledger.unit = 'record';
  let bytes = Buffer.alloc(0);
  let at = headerBytes;
  for await (const chunk of chunks) {
    bytes = Buffer.concat([bytes, chunk]);
    for (; at + recordBytes <= bytes.length; at += recordBytes) ledger.enter(read(bytes, at), '');
    bytes = bytes.subarray(at);
    at = 0;
  }
  if (bytes.length > 0) ledger.enter(CUT, '');
}
