import { suggest } from '../../common/suggest.ts';
import {
  choice,
  type Field,
  field,
  isMapping,
  list,
  type Mapping,
  matching,
  section,
  text,
} from './fields.ts';
import type { FigureSpec } from '../resolved.ts';
import type { Finding } from '../rules/rules.ts';
import { MEASURE_NAMES } from './measure-names.ts';
import { BadValue, show } from './units.ts';

const fileName = matching(
  '^(?!timeline-|monitor-)[A-Za-z0-9][A-Za-z0-9_.-]{0,60}$',
  'cannot name its files. Write letters, digits, - and _, and do not start with timeline- or monitor-.',
);

const keys = field([{ type: 'string' }, { type: 'array', items: { type: 'string' } }], (value) => {
  if ([value].flat().every((key) => typeof key === 'string')) return [value].flat() as string[];
  throw new BadValue(`${show(value)} is not allowed. Write a key of the sweep, or a list of them.`);
});

function mapping(example: string): Field<Mapping> {
  return field([{ type: 'object' }], (value) => {
    if (isMapping(value)) return value;
    throw new BadValue(`${show(value)} is not a mapping. Write, say, ${example}.`);
  });
}

const figure: Field<FigureSpec> = section({
  name: fileName.optional(),
  y: choice([...MEASURE_NAMES]).prefault('throughput'),
  x: text().optional(),
  series: keys.optional(),
  where: mapping('{ policy: [wrr, lard-r] }').optional(),
  labels: mapping('{ lard-r: LARD/R }').optional(),
  title: text().optional(),
  xLabel: text().optional(),
  yLabel: text().optional(),
}).transform((written) => ({ ...written, name: written.name ?? written.y }));

/** The `figures` key. */
export const figures = list(figure, '[{ y: throughput, x: backends.count }]');

export function problemsWithFigures(specs: FigureSpec[], sweptKeys: string[]): Finding[] {
  return specs.flatMap(({ name, x, series = [], where = {} }, index) => {
    const finding = (key: string, message: string): Finding => ({
      path: ['figures', String(index), key],
      message,
    });
    const advice = (key: string): string =>
      sweptKeys.length > 0 ? suggest(key, sweptKeys) : 'Add it to sweep.';
    const unswept = Object.entries({
      x: x === undefined ? [] : [x],
      series,
      where: Object.keys(where),
    }).flatMap(([place, named]) =>
      named
        .filter((key) => !sweptKeys.includes(key))
        .map((key) => finding(place, `${key} is not swept. ${advice(key)}`)),
    );
    return [
      ...unswept,
      ...(series.includes(x!) ? [finding('series', `${x} is already along the x axis. Keep one.`)] : []),
      ...(specs.findIndex((other) => other.name === name) < index
        ? [finding('name', `another figure is named ${name}. Give each a name of its own.`)]
        : []),
    ];
  });
}
