import type { SampleRow } from '../../traces/parsed-log.ts';
import type { Facts } from './output.ts';

const MOST_UNUSED_SHOWN = 12;

/** A line of a log beside what was read from it, and from which columns. */
export function sampleFacts({ place, line, values, columns = {}, unusedColumns = [] }: SampleRow): Facts {
  const { request, url = '', query, method, date, time } = columns;
  // These values may be made from other columns than their own.
  const sources: Record<string, string[]> = {
    url: [request ?? url, query],
    method: [request ?? method],
    time: [date, time],
  };
  const sourcesOf = (role: string): string =>
    (sources[role] ?? [columns[role]]).filter(Boolean).join(' and ');
  const width = Math.max(...Object.values(values).map((value) => value.length));
  const more = unusedColumns.length > MOST_UNUSED_SHOWN ? ', …' : '';
  return [
    ['Sample', line === '' ? place : `${place}  ${line}`],
    ...Object.entries(values).map(([role, value]): Facts[number] => [
      `  ${role}`,
      sourcesOf(role) === '' ? value : `${value.padEnd(width)}  from ${sourcesOf(role)}`,
    ]),
    ...(unusedColumns.length > 0
      ? [['  not read', unusedColumns.slice(0, MOST_UNUSED_SHOWN).join(', ') + more] as Facts[number]]
      : []),
  ];
}
