import type { KeyPath } from '../file.generated.ts';
import type { Mapping } from '../keys/fields.ts';
import type { Path } from '../loader/source.ts';

/** Something wrong with a key, or worth a warning. */
export interface Finding {
  path: Path;
  message: string;
  part?: 'key' | 'value';
}

export type RefuseIf = (condition: boolean, key: KeyPath, message: string) => void;

/** Where a key stands in the file. `backends.0.cache` is `backends.cache` if the file has one group and no list. */
export function pathOf(key: KeyPath, written: Mapping): Path {
  return (Array.isArray(written.backends) ? key : key.replace(/^backends\.0/, 'backends')).split('.');
}
