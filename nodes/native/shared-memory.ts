import { closeSync, fstatSync, openSync } from 'node:fs';
import { mapShared, SystemError } from './sys.ts';

/** A whole file as memory. Every process that maps it sees the others' writes. */
export function mapFile(path: string): ArrayBuffer {
  const fd = openSync(path, 'r+');
  const memory = mapShared(fd, fstatSync(fd).size);
  closeSync(fd);
  if (typeof memory === 'number') throw new SystemError(`map ${path}`, memory);
  return memory;
}
