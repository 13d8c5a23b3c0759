import { listOf } from '../../common/text.ts';
import { flatten, parseObject } from '../formats/json-object.ts';
import { excerptOf } from '../input/lines.ts';
import type { LogOptions } from '../specs.ts';

// The likely reason why a file gives no requests, and what to do about it.

const MOST_KEYS_NAMED = 30;
const NAME_COLUMNS = 'Say which holds what, as in --columns url=NAME,size=NAME or workload.columns';
const GIVE_FORMAT = 'Give an Apache or nginx format string with --format or workload.format.';

/** By their first bytes, read as Latin-1. */
/* eslint-disable no-control-regex */
const OTHER_FILES: [RegExp, string][] = [
  [/^PK\x03\x04/, 'a zip archive or a spreadsheet. Unpack it, or save it as CSV'],
  [/^\xd0\xcf\x11\xe0/, 'a spreadsheet. Save it as CSV'],
  [/^.{257}ustar[\0 ]/s, 'a tar archive. Unpack it, and give the logs that are in it'],
  [/^(7z\xbc\xaf|Rar!\x1a|\x04"M\x18)/, 'packed in a way that Batonnet does not read. Unpack it'],
  [/^PAR1\x15/, 'a Parquet file. Export it as CSV'],
  [/^(\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n.{4}M<\+\x1a)/s, 'a packet capture. Give an access log'],
  [/^version https:\/\/git-lfs/, 'only a Git LFS pointer. Fetch the file with git lfs pull'],
  [/^\s*<(!doctype html|html|\?xml)/i, 'a web page or XML, not a log. Did its download fail? Get it again'],
];
const NOT_TEXT = /[\0-\x08\x0e-\x19]/;
/* eslint-enable no-control-regex */

/** Completes "FILE is …", if the file is known to be no log. */
export function otherKindOf(start: Buffer): string | undefined {
  const text = start.toString('latin1', 0, 512);
  return OTHER_FILES.find(([magic]) => magic.test(text))?.[1];
}

/** `line` could not be read. `formats` are those in which other lines could. */
export function adviceOn(line: string, formats: Set<string>, { format, columns }: LogOptions): string {
  if (format !== undefined) return 'Check the format that you gave, or leave it out to have it found.';
  const object = parseObject(line);
  if (object) {
    const keys = flatten(object).header.slice(0, MOST_KEYS_NAMED);
    return `Its keys are ${excerptOf(listOf(keys, 'and'), 600)}. ${NAME_COLUMNS}.`;
  }
  if (columns && /\] .*"[A-Z]+ /.test(line))
    return `Its fields have no names, so leave out the columns. ${GIVE_FORMAT}`;
  if (columns)
    return 'Check the columns that you gave. They are for CSV, TSV, JSON and W3C logs, and count from 1.';
  if (formats.size > 0)
    return `Other lines are in ${listOf([...formats], 'or')} format. Is the file damaged, or two files joined?`;
  if (NOT_TEXT.test(line)) return 'The file is not text, and is in no binary format that Batonnet knows.';
  if (/^\s*(\[\s*(\{|$)|\{\s*("|$)|```|\/[/*] )/.test(line))
    return 'If it is JSON, it is damaged, or something stands before it. A JSON log is a list of objects, or one object after another.';
  if (/^\d{4}-\d\d-\d\d[ \t]\d\d:\d\d:\d\d[ \t]/.test(line) && !/[,;]/.test(line.slice(0, 40)))
    return `If it is a W3C log, it has lost its #Fields line: put that back. If not: ${GIVE_FORMAT}`;
  if (/^[^ ]*[,;\t|]|([,;\t|]).*\1/.test(line) && !/\] "/.test(line))
    return `If it is a table, its columns are not known by their names, or hold something else. ${NAME_COLUMNS}. Numbers from 1 work too.`;
  return `${GIVE_FORMAT} docs/logs.md lists the formats that need none.`;
}
