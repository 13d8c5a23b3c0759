import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** The files that a path stands for, sorted. A * in its last part matches any text, unless a file has that very name. */
export function filesMatching(path: string): string[] {
  if (existsSync(path)) return [path];
  const pieces = basename(path).split('*');
  if (pieces.length === 1) return [];
  try {
    const names = readdirSync(dirname(path)).filter((name) => matches(name, pieces));
    return names.sort().map((name) => join(dirname(path), name));
  } catch {
    return []; // no such folder, which the caller will find and tell
  }
}

function matches(name: string, [first, ...others]: string[]): boolean {
  const last = others.pop()!;
  // As in a shell, hidden files are left out.
  if (!name.startsWith(first) || !name.endsWith(last) || (first === '' && name.startsWith('.'))) return false;
  let at = first.length;
  for (const piece of others) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return at <= name.length - last.length;
}
