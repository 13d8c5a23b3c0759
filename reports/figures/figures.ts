import { listOf } from '../../common/text.ts';
import type { FigureSpec } from '../../topologies/resolved.ts';
import { pointLabel } from '../labels.ts';
import { PLOTS, USUAL_PLOTS } from '../metrics/plots.ts';
import { isAboutLatency, type PointResult, type Results } from '../results.ts';
import { distributionFigure } from './distribution-figure.ts';
import type { Figure } from './figure.ts';
import { panelsOf, pointsIn } from './panels.ts';
import { valueFigure } from './value-figure.ts';

export type { Figure, Mark, Series } from './figure.ts';

const ENGINE_NOTES = { emulate: 'emulated', simulate: 'simulated', model: 'queueing model' };
/** Each point has a curve of its own, so a longer sweep must ask for its tails. */
const MOST_USUAL_TAILS = 60;

/** Those that the topology chooses, or else one for each of the usual plots. */
export function figuresOf({ figures, points }: Results): Figure[] {
  const ofLatency = points.length <= MOST_USUAL_TAILS ? ['p99', 'tail'] : ['p99'];
  const usual = USUAL_PLOTS.flatMap((y) =>
    y === 'latency' && points.some(isAboutLatency) ? [y, ...ofLatency] : [y],
  );
  return (figures ?? usual.map((name) => ({ name, y: name }))).flatMap((spec) => figuresFor(spec, points));
}

/** A warning for each figure that the topology asks for, and that cannot be drawn as it asks. */
export function undrawnFigures({ figures = [], points }: Results): string[] {
  return figures.flatMap((spec) => {
    const { name, y, where, xScale } = spec;
    const drawn = figuresFor(spec, points);
    return [
      drawn.length === 0 && `is not drawn, as no point has ${y}${where ? ` with ${pointLabel(where)}` : ''}.`,
      xScale === 'log' &&
        drawn.some(({ categories }) => categories) &&
        'has no log x axis, as its x values are not amounts. Remove xScale, or choose another x.',
      ...panelsOf(spec, points).problems,
    ].flatMap((problem) => (problem ? `The figure ${name} ${problem}` : []));
  });
}

export function figuresFor(spec: FigureSpec, points: PointResult[]): Figure[] {
  const plot = PLOTS[spec.y];
  const { panels } = panelsOf(spec, points);
  return panels.map((panel, index) => {
    const figure =
      plot.kind === 'value' ? valueFigure(spec, plot, panel) : distributionFigure(spec, plot, panel);
    const origin = [panel.words, noteOn(pointsIn(panel))].filter(Boolean).join(', ');
    return {
      ...figure,
      name: panels.length > 1 ? `${spec.name}-${index + 1}` : spec.name,
      note: [origin, figure.note].filter(Boolean).join('; '),
    };
  });
}

/** Says where the numbers come from, as a figure may be seen apart from its report. */
export function noteOn(points: PointResult[]): string {
  const engines = listOf([...new Set(points.map(({ engine }) => ENGINE_NOTES[engine]))], 'and');
  const isSynthetic = points.some(({ topology }) => {
    const { source } = topology.workload!;
    return 'preset' in source || 'like' in source || 'zipf' in source;
  });
  return isSynthetic ? `${engines}, synthetic workload` : engines;
}
