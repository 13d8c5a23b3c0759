import { suggest } from '../../common/suggest.ts';
import type { FigureSpec } from '../resolved.ts';
import type { RefuseIf } from './finding.ts';

/** Figures may name only the sweep's keys, and no two may have one name. */
export function checkFigures(figures: FigureSpec[], sweptKeys: string[], refuseIf: RefuseIf): void {
  figures.forEach(({ name, x, series = [], where = {} }, index) => {
    const checkSwept = (key: string, part: 'x' | 'series' | 'where'): void =>
      refuseIf(
        !sweptKeys.includes(key),
        `figures.${index}.${part}`,
        `${key} is not swept. ${sweptKeys.length > 0 ? suggest(key, sweptKeys) : 'Add it to sweep.'}`,
      );
    if (x !== undefined) checkSwept(x, 'x');
    for (const key of series) checkSwept(key, 'series');
    for (const key of Object.keys(where)) checkSwept(key, 'where');
    refuseIf(series.includes(x!), `figures.${index}.series`, `${x} is already along the x axis. Keep one.`);
    refuseIf(
      figures.findIndex((other) => other.name === name) < index,
      `figures.${index}.name`,
      `another figure is named ${name}. Give each a name of its own.`,
    );
  });
}
