import type { SampleRow } from '../../traces/parsed-log.ts';
import type { Facts } from './output.ts';

const MOST_UNUSED_SHOWN = 12;

/** A line of a log beside what was read from it, and from which columns. */
export function sampleFacts({ place, line, values, columns, unusedColumns = [] }: SampleRow): Facts {
  const width = Math.max(...Object.values(values).map((value) => value.length));
  const facts: Facts = [['Sample', line === '' ? place : `${place}  ${line}`]];
  for (const [role, value] of Object.entries(values))
    facts.push([`  ${role}`, columns ? `${value.padEnd(width)}  ${sourceOf(role, columns)}` : value]);
  const more = unusedColumns.length > MOST_UNUSED_SHOWN ? ', …' : '';
  if (unusedColumns.length > 0)
    facts.push(['  not read', unusedColumns.slice(0, MOST_UNUSED_SHOWN).join(', ') + more]);
  return facts;
}

function sourceOf(role: string, columns: Record<string, string>): string {
  const { request, url, query, method, date, time, site } = columns;
  // These values may be made from other columns than their own.
  const sources: Record<string, string[]> = {
    url: [request ?? url, query],
    site: [site ?? request ?? url],
    method: [request ?? method],
    time: [date, time],
  };
  const names = (sources[role] ?? [columns[role]]).filter(Boolean);
  return names.length > 0 ? `from ${names.join(' and ')}` : 'has no column of its own';
}
