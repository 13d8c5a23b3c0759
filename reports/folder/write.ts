import * as fs from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { codeOf, DiskFullError, fileProblem, RunError } from '../../common/errors.ts';
import { makeFolder } from './make-folder.ts';

// Writing files so that a full disk, or a kill, leaves no part of one under its name and spoils no earlier one.

export type Content = string | Buffer | { copyOf: string };
/** By their paths. */
export type Files = Map<string, Content>;

export function draftOf(path: string): string {
  return `${path}.partial`;
}

/**
 * Writes all of the files or none. Each is first a draft, and only when all drafts are whole does `removeOld` run and
 * do they get their names, in order. A rename takes no room.
 */
export function writeTogether(files: Files, removeOld?: () => void): void {
  const newFolders: string[] = [];
  const drafts: string[] = [];
  let path = '';
  try {
    for (const [name, content] of files) {
      path = name;
      makeFolder(dirname(path), newFolders);
      drafts.push(draftOf(path));
      if (typeof content === 'string' || Buffer.isBuffer(content)) fs.writeFileSync(draftOf(path), content);
      else fs.copyFileSync(content.copyOf, draftOf(path), fs.constants.COPYFILE_FICLONE);
    }
    removeOld?.();
    for (path of files.keys()) fs.renameSync(draftOf(path), path);
  } catch (error) {
    for (const draft of drafts.filter(isFile)) fs.rmSync(draft);
    newFolders.reverse().forEach(removeIfEmpty);
    throw cannotWrite(path, error);
  }
}

export function writeWhole(path: string, content: Content): void {
  writeTogether(new Map([[path, content]]));
}

/** False if the name is taken. Of two programs that want one name, only one gets it. Throws the system's own errors. */
export function writeNew(path: string, content: string): boolean {
  try {
    fs.writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    // A full disk still has room for a name, so the file is there, without its content.
    if (isFile(path)) fs.rmSync(path);
    throw error;
  }
}

/** Puts what a full disk could not take in a new temporary folder, and returns that. Undefined if it has no room either. */
export function rescue(files: Files): string | undefined {
  let folder: string | undefined;
  try {
    folder = fs.mkdtempSync(join(tmpdir(), 'batonnet-rescued-'));
    writeTogether(filesIn(folder, files));
    return folder;
  } catch {
    if (folder) removeIfEmpty(folder);
    return undefined;
  }
}

/** The same files, whose paths were within the folder. */
export function filesIn(folder: string, files: Iterable<readonly [string, Content]>): Files {
  return new Map([...files].map(([name, content]) => [join(folder, name), content]));
}

export function removeIfEmpty(folder: string): void {
  if (fs.existsSync(folder) && fs.lstatSync(folder).isDirectory() && fs.readdirSync(folder).length === 0)
    fs.rmdirSync(folder);
}

/** Undefined if the error has another cause than a lack of room. */
export function lackOfRoom(path: string, error: unknown): DiskFullError | undefined {
  // Node has no name for this error, only its number.
  const isOverQuota = (error as NodeJS.ErrnoException).errno === -constants.errno.EDQUOT;
  if (codeOf(error) !== 'ENOSPC' && !isOverQuota) return undefined;
  const why = isOverQuota ? 'your disk quota is used up' : fileProblem(error);
  return new DiskFullError(
    `Cannot write ${path}: ${why}. Free some space and try again, or use another disk.`,
  );
}

export function cannotWrite(path: string, error: unknown): RunError {
  return lackOfRoom(path, error) ?? new RunError(`Cannot write ${path}: ${fileProblem(error)}.`);
}

function isFile(path: string): boolean {
  return fs.existsSync(path) && !fs.lstatSync(path).isDirectory();
}
