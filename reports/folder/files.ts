import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileProblem, HostError, RunError } from '../../common/errors.ts';
import type { Figure } from '../figures/figures.ts';
import { makeFolder } from './make-folder.ts';
import type { DrawnFigure } from '../pages/page-parts.ts';
import { loadRenderer, type Renderer } from '../figures/render.ts';

export function figureFiles(name: string): string[] {
  return ['png', 'svg', 'pdf'].map((ending) => `${name}.${ending}`);
}

/** Gives a warning in their place if figures cannot be drawn here. */
export async function drawFigures(
  folder: string,
  figures: Figure[],
): Promise<{ drawn: DrawnFigure[]; warnings: string[] }> {
  try {
    const render = await loadRenderer();
    makeFolder(folder);
    return {
      drawn: figures.map((figure) => ({ ...figure, svg: writeFigure(folder, figure, render) })),
      warnings: [],
    };
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    return { drawn: [], warnings: [error.message] };
  }
}

/** Writes a figure in each of its formats, and returns the SVG. */
export function writeFigure(folder: string, figure: Figure, render: Renderer): Buffer {
  const files = render(figure);
  for (const [ending, bytes] of Object.entries(files))
    writeWhole(join(folder, `${figure.name}.${ending}`), bytes);
  return files.svg;
}

/** Through a rename, so that a run that is killed never leaves half a file. */
export function writeWhole(path: string, content: string | Buffer): void {
  try {
    writeFileSync(`${path}.partial`, content);
    renameSync(`${path}.partial`, path);
  } catch (error) {
    throw new RunError(`Cannot write ${path}: ${fileProblem(error)}.`);
  }
}

/** Removes the files that were made from a folder's saved JSON, which `filesOf` names. The user's own stay. */
export function removeMadeFrom<Saved>(
  folder: string,
  json: string,
  filesOf: (saved: Saved) => string[],
): void {
  for (const name of madeFrom(folder, json, filesOf)) rmSync(join(folder, name), { force: true });
}

export function madeFrom<Saved>(folder: string, json: string, filesOf: (saved: Saved) => string[]): string[] {
  try {
    return filesOf(JSON.parse(readFileSync(join(folder, json), 'utf8')));
  } catch {
    return []; // it is missing or is not ours, so nothing is known to have come from it
  }
}
