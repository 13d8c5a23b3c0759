import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type BatonnetError, fileProblem, InputError } from '../../common/errors.ts';
import { isFolder, RESULTS_FILE } from '../../topologies/loader/manifest.ts';
import { figureFiles } from './files.ts';
import { makeFolder } from './make-folder.ts';
import { lackOfRoom } from './write.ts';

// What every command that has an --out folder shares.

export { RESULTS_FILE };
export const PAGE_FILE = 'report.html';
export const FIGURES_DIR = 'figures';
export const TABLES_DIR = 'tables';
export const CAPTURES_DIR = 'captures';
export const RECORDS_DIR = 'records';
export const DEFAULT_PARENT = 'results';

/** Saved results are named by their folder, or by their file. */
export function folderOf(path: string): string {
  return isFolder(path) ? path : dirname(path);
}

/** Within a report's folder, even if the name comes from a file that has been edited. */
export function figurePaths(name: string): string[] {
  return figureFiles(join(FIGURES_DIR, basename(name)));
}

/** Named for the time. If an earlier command has used that second, it gets a number too. */
export function newFolderName(experiment: string): string {
  const time = new Date().toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '');
  const stem = join(DEFAULT_PARENT, `${experiment.replace(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60)}_${time}`);
  let path = stem;
  for (let number = 2; fs.existsSync(path); number++) path = `${stem}_${number}`;
  return path;
}

/** An empty results.json holds none. Earlier releases left one if the disk was full. */
export function hasResults(folder: string): boolean {
  const file = join(folder, RESULTS_FILE);
  return fs.existsSync(file) && fs.statSync(file).size > 0;
}

/** The first of these names that the folder holds. */
export function takenIn(folder: string, names: string[]): string | undefined {
  return names.find((name) =>
    name === RESULTS_FILE ? hasResults(folder) : fs.existsSync(join(folder, name)),
  );
}

export function refuseIfTaken(folder: string, names: string[]): void {
  const taken = takenIn(folder, names);
  if (taken) throw alreadyThere(folder, taken);
}

/** Makes the folder that the user has chosen for results. */
export function makeOutFolder(path: string): void {
  try {
    makeFolder(path);
  } catch (error) {
    throw cannotWriteTo(path, error);
  }
}

export function cannotWriteTo(path: string, error: unknown): BatonnetError {
  return (
    lackOfRoom(`results to ${path}`, error) ??
    new InputError(
      `Cannot write results to ${path}: ${fileProblem(error)}. Choose another folder with --out.`,
    )
  );
}

export function alreadyThere(path: string, name: string): InputError {
  if (name === RESULTS_FILE && holdsNoPoints(path)) {
    return new InputError(
      `Another run is using ${path}, or was killed before its first point. If it was killed, nothing is lost by adding --force.`,
    );
  }
  return new InputError(
    `${path} already holds ${name}. Choose another folder with --out, or add --force to replace it.`,
  );
}

function holdsNoPoints(path: string): boolean {
  try {
    return JSON.parse(fs.readFileSync(join(path, RESULTS_FILE), 'utf8')).points.length === 0;
  } catch {
    return false;
  }
}
