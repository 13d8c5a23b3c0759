import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import type { CurvePoint, WorkloadStats } from '../../traces/stats.ts';
import type { Figure, Series } from './figures.ts';
import { figureFiles, writeFigure, writeWhole } from '../folder/files.ts';
import { makeOutFolder, refuseIfTaken } from '../folder/out-folder.ts';
import { loadRenderer } from './render.ts';

const NAME = 'popularity';

/** Writes a workload's popularity and size curves, as a figure and as CSV. Returns the files' paths. */
export async function writePopularity(
  folder: string,
  stats: WorkloadStats,
  force: boolean,
): Promise<string[]> {
  const names = [...figureFiles(NAME), `${NAME}.csv`];
  if (!force) refuseIfTaken(folder, names);
  const render = await loadRenderer();
  makeOutFolder(folder);
  writeFigure(folder, popularityFigure(stats), render);
  writeWhole(join(folder, `${NAME}.csv`), stringify(stats.curve, { header: true }));
  return names.map((name) => join(folder, name));
}

/** As Figures 5 and 6 of the LARD paper. */
export function popularityFigure({ curve, targets }: WorkloadStats): Figure {
  const seriesOf = (label: string, share: (point: CurvePoint) => number): Series => ({
    label,
    marks: [
      { x: 0, y: 0 },
      ...curve.map((point) => ({ x: (100 * point.targets) / targets, y: 100 * share(point) })),
    ],
  });
  return {
    name: NAME,
    title: 'Popularity and size',
    kind: 'lines',
    isCurve: true,
    xLabel: 'Targets, the most requested first (%)',
    yLabel: 'Cumulative share (%)',
    series: [
      seriesOf('Requests', ({ requestShare }) => requestShare),
      seriesOf('Data set', ({ sizeShare }) => sizeShare),
    ],
  };
}
