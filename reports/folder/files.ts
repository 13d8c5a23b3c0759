import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import type { Figure } from '../figures/figures.ts';
import type { DrawnFigure } from '../pages/page-parts.ts';
import { loadRenderer, type Renderer } from '../figures/render.ts';
import type { Files } from './write.ts';

export function figureFiles(name: string): string[] {
  return ['png', 'svg', 'pdf'].map((ending) => `${name}.${ending}`);
}

/** Gives their files, which are yet to be written, or a warning if figures cannot be drawn here. */
export async function drawFigures(
  folder: string,
  figures: Figure[],
): Promise<{ drawn: DrawnFigure[]; files: Files; warnings: string[] }> {
  const files: Files = new Map();
  try {
    const render = await loadRenderer();
    const drawn = figures.map((figure) => ({ ...figure, svg: addFigure(files, folder, figure, render) }));
    return { drawn, files, warnings: [] };
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    return { drawn: [], files, warnings: [error.message] };
  }
}

/** Adds a figure to the files in each of its formats, and returns the SVG. */
export function addFigure(files: Files, folder: string, figure: Figure, render: Renderer): Buffer {
  const formats = render(figure);
  for (const [ending, bytes] of Object.entries(formats))
    files.set(join(folder, `${figure.name}.${ending}`), bytes);
  return formats.svg;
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
