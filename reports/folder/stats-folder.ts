import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { MB } from '../../common/numbers.ts';
import type { Arrivals } from '../../traces/statistics/arrivals.ts';
import type { LocalityStats } from '../../traces/statistics/locality.ts';
import type { LocalityPays } from '../../traces/statistics/payoff.ts';
import type { WorkloadStats } from '../../traces/statistics/stats.ts';
import type { Figure, Mark } from '../figures/figure.ts';
import { popularityFigure } from '../figures/popularity.ts';
import { loadRenderer } from '../figures/render.ts';
import { addFigure, figureFiles } from './files.ts';
import { makeOutFolder, refuseIfTaken } from './out-folder.ts';
import { type Files, writeTogether } from './write.ts';

export type AllStats = WorkloadStats &
  LocalityStats & { localityPays: LocalityPays | null; arrivals: Arrivals | null };

/** A figure, and the rows of its CSV file. */
type Drawn = [Figure, object[]];

/** Writes the figures of `trace stats`, each with its values as CSV. Returns the files' paths. */
export async function writeStats(folder: string, stats: AllStats, force: boolean): Promise<string[]> {
  const { curve, missRatioCurve, reuseDistances, arrivals } = stats;
  const drawn: Drawn[] = [
    [popularityFigure(stats), curve],
    missRatios(missRatioCurve),
    ...(reuseDistances.length > 1 ? [distances(reuseDistances)] : []),
    ...(arrivals ? [overTime(arrivals)] : []),
  ];
  const names = drawn.flatMap(([{ name }]) => [...figureFiles(name), `${name}.csv`]);
  if (!force) refuseIfTaken(folder, names);
  const render = await loadRenderer();
  makeOutFolder(folder);
  const files: Files = new Map();
  for (const [figure, rows] of drawn) {
    addFigure(files, folder, figure, render);
    files.set(join(folder, `${figure.name}.csv`), stringify(rows, { header: true }));
  }
  writeTogether(files);
  return names.map((name) => join(folder, name));
}

function curveOf(words: Omit<Figure, 'kind' | 'series'>, marks: Mark[]): Figure {
  return { ...words, kind: 'lines', isCurve: true, series: [{ label: '', marks }] };
}

function missRatios(points: AllStats['missRatioCurve']): Drawn {
  const figure = curveOf(
    {
      name: 'miss-ratio',
      title: 'Misses of one LRU cache',
      xLabel: 'Cache (MB)',
      xScale: 'log',
      yLabel: 'Miss ratio (%)',
      note: 'first requests included',
    },
    points.map(({ bytes, missRatio }) => ({ x: bytes / MB, y: 100 * missRatio })),
  );
  return [figure, points];
}

function distances(points: AllStats['reuseDistances']): Drawn {
  const figure = curveOf(
    {
      name: 'reuse-distances',
      title: 'Reuse distances',
      xLabel: 'Other targets in between, fewer than',
      xScale: 'log',
      yLabel: 'Share of repeated requests (%)',
    },
    points.map(({ targets, share }) => ({ x: targets, y: 100 * share })),
  );
  return [figure, points];
}

function overTime({ stepSeconds, requests }: Arrivals): Drawn {
  const [unit, unitSeconds] =
    stepSeconds >= 21_600 ? ['days', 86_400] : stepSeconds >= 60 ? ['h', 3600] : ['s', 1];
  const rows = requests.map((count, step) => ({ seconds: step * stepSeconds, requests: count }));
  // The log ends within the last step, so that one's rate would be too low.
  const whole = rows.length > 1 ? rows.slice(0, -1) : rows;
  const figure = curveOf(
    {
      name: 'arrivals',
      title: 'Arrivals over time',
      xLabel: `Time from the first request (${unit})`,
      yLabel: 'Requests a second',
    },
    whole.map((row) => ({ x: row.seconds / unitSeconds, y: row.requests / stepSeconds })),
  );
  return [figure, rows];
}
