import { suggest } from '../../common/suggest.ts';
import type { FigureSpec } from '../resolved.ts';
import type { RefuseIf } from './finding.ts';

/** `policy`, of `policy.staleness`. */
export const outerKeyOf = (key: string): string => key.replace(/\.[^.]*$/, '');

/** Figures may name only the sweep's keys, and no two may have one name. */
export function checkFigures(figures: FigureSpec[], sweptKeys: string[], refuseIf: RefuseIf): void {
  figures.forEach(({ name, y, x, series = [], where = {}, baseline }, index) => {
    const checkSwept = (key: string, part: 'x' | 'series' | 'where' | 'baseline'): void =>
      refuseIf(
        !sweptKeys.includes(key),
        `figures.${index}.${part}`,
        `${key} is not swept. ${sweptKeys.length > 0 ? suggest(key, sweptKeys) : 'Add it to sweep.'}`,
      );
    if (x !== undefined && (y === 'cdf' || y === 'tail'))
      refuseIf(
        true,
        `figures.${index}.x`,
        `a ${y} has latency along its x axis. Remove x, or write series: ${x}.`,
      );
    // It may also be a key inside the swept values.
    else if (x !== undefined && !sweptKeys.includes(outerKeyOf(x))) checkSwept(x, 'x');
    for (const key of series) checkSwept(key, 'series');
    for (const key of Object.keys(where)) checkSwept(key, 'where');
    for (const key of Object.keys(baseline ?? {})) checkSwept(key, 'baseline');
    refuseIf(
      baseline !== undefined && Object.keys(baseline).length === 0,
      `figures.${index}.baseline`,
      'it chooses no points. Write, say, { policy: random }.',
    );
    refuseIf(series.includes(x!), `figures.${index}.series`, `${x} is already along the x axis. Keep one.`);
    refuseIf(
      figures.findIndex((other) => other.name === name) < index,
      `figures.${index}.name`,
      `another figure is named ${name}. Give each a name of its own.`,
    );
  });
}
