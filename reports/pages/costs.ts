import { formatBitRate, formatBytes, formatDuration, KB } from '../../common/numbers.ts';
import { hardware as hardwareKey } from '../../topologies/hardware/hardware-schema.ts';
import { isMapping, type Mapping } from '../../topologies/keys/fields.ts';
import type { Topology } from '../../topologies/topology.ts';

// The costs that a topology overrides. They are found by comparing all of them with the profile's, so none can be left out.

interface Unit {
  /** How the name of a resolved cost ends, and how that of its key does. */
  ending: RegExp;
  keyEnding: string;
  format(value: number): string;
}

const UNITS: Unit[] = [
  {
    ending: /^nicMsPerByte$/,
    keyEnding: 'rate',
    format: (ms) => (ms > 0 ? formatBitRate(8000 / ms) : 'unlimited'),
  },
  { ending: /MsPerByte$/, keyEnding: 'PerKB', format: (ms) => formatDuration(ms * KB) },
  { ending: /Ms$/, keyEnding: '', format: formatDuration },
  { ending: /Bytes$/, keyEnding: '', format: formatBytes },
  { ending: /$/, keyEnding: '', format: String },
];
/** One time in two spellings, such as 145us and 0.145ms, may differ in its last bit. */
const ROUNDING = 1e-12;

/** Each cost that is not the profile's, by its key: "connect 1 ms (profile: 145 µs)". */
export function overriddenCosts({ hardware: { base, costs } }: Pick<Topology, 'hardware'>): string[] {
  const usual = hardwareKey.safeParse({ base }).data?.costs;
  return costs && usual ? differences({ ...costs }, { ...usual }, '') : [];
}

function differences(costs: Mapping, profile: Mapping, prefix: string): string[] {
  return Object.entries(costs).flatMap(([name, value]) => {
    const usual = profile[name];
    if (isMapping(value)) return differences(value, isMapping(usual) ? usual : {}, `${prefix}${name}.`);
    if (typeof value !== 'number' || Math.abs(value - Number(usual)) <= ROUNDING * value) return [];
    const { ending, keyEnding, format } = UNITS.find(({ ending }) => ending.test(name))!;
    const was = typeof usual === 'number' ? format(usual) : 'none';
    const nearly = was === format(value) ? 'not exactly ' : '';
    return `${prefix}${name.replace(ending, keyEnding)} ${format(value)} (profile: ${nearly}${was})`;
  });
}

/** Whether the profile charges for nothing, so that the overridden costs are all that there are. */
export function isFreeProfile({ hardware: { base } }: Pick<Topology, 'hardware'>): boolean {
  const isFree = (costs: object): boolean =>
    Object.entries(costs).every(([name, value]) =>
      isMapping(value) ? isFree(value) : !/Ms/.test(name) || value === 0,
    );
  const usual = hardwareKey.safeParse({ base }).data?.costs;
  return usual !== undefined && isFree(usual);
}
