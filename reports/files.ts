import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileProblem, RunError } from '../common/errors.ts';
import type { Figure } from './figures.ts';
import type { Renderer } from './render.ts';

export function figureFiles(name: string): string[] {
  return ['png', 'svg', 'pdf'].map((ending) => `${name}.${ending}`);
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
