import {
  choice,
  type Field,
  field,
  isMapping,
  key,
  list,
  type Mapping,
  matching,
  section,
  text,
} from './fields.ts';
import { PLOT_NAMES } from './plot-names.generated.ts';
import { BadValue, show } from './units.ts';

const fileName = matching(
  '^(?!timeline-|monitor-)[A-Za-z0-9][A-Za-z0-9_.-]{0,60}$',
  'cannot name its files. Write letters, digits, - and _, and do not start with timeline- or monitor-.',
);

const sweptKeys = field(
  'string | string[]',
  [{ type: 'string' }, { type: 'array', items: { type: 'string' } }],
  (value) => {
    if ([value].flat().every((key) => typeof key === 'string')) return [value].flat() as string[];
    throw new BadValue(`${show(value)} is not allowed. Write a key of the sweep, or a list of them.`);
  },
);

function mapping(example: string): Field<Mapping> {
  return field('Record<string, unknown>', [{ type: 'object' }], (value) => {
    if (isMapping(value)) return value;
    throw new BadValue(`${show(value)} is not a mapping. Write, say, ${example}.`);
  });
}

const measure: Field<string> = choice([...PLOT_NAMES]);
const scale = choice(['linear', 'log']);

const figure = section({
  name: key(fileName.optional(), 'Names its files.', { byDefault: 'as `y`' }),
  y: key(measure.prefault('throughput'), 'What it shows.'),
  x: key(text().optional(), 'The swept key that goes along the x axis.'),
  series: key(
    sweptKeys.optional(),
    'The swept keys that make the series. Any others then make a figure for each of their values.',
  ),
  where: key(mapping('{ policy: [wrr, lard-r] }').optional(), 'Only the points with these sweep values.'),
  baseline: key(
    mapping('{ policy: random }').optional(),
    'The points with these sweep values are drawn as level lines across the x axis.',
  ),
  xScale: key(scale.optional(), "The x axis's scale.", {
    byDefault: '`log` for `cdf` and `tail`, or else `linear`',
  }),
  yScale: key(scale.optional(), "The y axis's scale.", { byDefault: '`log` for `tail`, or else `linear`' }),
  labels: key(mapping('{ lard-r: LARD/R }').optional(), 'What to call sweep values.'),
  title: key(text().optional(), 'Its caption in the page.'),
  xLabel: key(text().optional(), "The x axis's label."),
  yLabel: key(text().optional(), "The y axis's label."),
}).resolve((written) => ({ ...written, name: written.name ?? written.y }));

/** The `figures` key. */
export const figures = list(figure, '[{ y: throughput, x: backends.count }]');
