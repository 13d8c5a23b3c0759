import type { KeyPath } from '../file.generated.ts';
import { profileOf } from '../hardware/profiles.ts';
import { isMapping, type Mapping } from '../keys/fields.ts';
import { valueAt } from '../loader/overrides.ts';
import { type Place, topologyPlace } from '../loader/places.ts';
import type { Path } from '../loader/source.ts';
import { hasFrontend } from '../parts/architectures.ts';
import { forwardsInKernel, type Topology } from '../topology.ts';
import { type Finding, pathOf } from './finding.ts';
import { type Reason, reasons } from './reasons.ts';
import { iopsProblemOf } from './storage-rules.ts';

/** A value in the file. */
interface Setting {
  path: Path;
  value: unknown;
  place: Place;
}

const NEUTRAL = /^(auto|none|single|false)$/i;
const ZERO = /^0( ?([a-zµ]?s|%))?$/i;
const REASONS_IN_ORDER: Reason[] = Object.values(reasons);

/** Settings that are written but do not have the effect that they seem to on this point. */
export function cautionsIn(topology: Topology, written: Mapping): Finding[] {
  const caution = (keys: KeyPath[], message: string): Finding[] =>
    keys.map((key) => ({ path: pathOf(key, written), message })).filter(({ path }) => valueAt(written, path));
  const groups = topology.backends.map((_, index) => `backends.${index}` as const);
  const accepting = hasFrontend(topology) ? (['frontend'] as const) : groups;
  return [
    ...unusedKeysIn(topology, written),
    ...caution(
      topology.backends[0].gms ? groups.map((group) => `${group}.internalLink` as const) : [],
      'the simulator does not charge this link for the files that global memory moves.',
    ),
    ...caution(
      topology.engine === 'simulate'
        ? groups
            .filter((_, index) => topology.backends[index].storage)
            .map((group) => `${group}.storage` as const)
        : [],
      'the simulator has no real storage. It models an LRU cache of this size, and a disk as fast as backends.disk allows.',
    ),
    ...groups.flatMap((group, index) => {
      const problem = iopsProblemOf(topology.backends[index], topology);
      return problem ? caution([`${group}.disk.iops`], problem) : [];
    }),
    // The kernel forwards a packet on its sender's CPU time, outside the cgroup of the host that accepts.
    ...caution(
      forwardsInKernel(topology) ? accepting.map((host) => `${host}.limits.cpu` as const) : [],
      'this leaves out what the kernel forwards, which Linux charges to the client that sent it. To limit that too, use frontend.forwarder: userspace.',
    ),
  ];
}

function unusedKeysIn(topology: Topology, written: Mapping): Finding[] {
  const settings = settingsUnder([{ path: [], value: written, place: topologyPlace() }]);
  const unused = settings.flatMap((setting) => {
    const { path, place } = setting;
    const reason = place.key?.unusedIf
      ?.map((one): Reason => (typeof one === 'string' ? reasons[one] : one))
      .find((one) => one(topology, path));
    return reason && !asksForNothing(setting, topology) ? [{ path, reason }] : [];
  });
  return unused
    .sort((a, b) => REASONS_IN_ORDER.indexOf(a.reason) - REASONS_IN_ORDER.indexOf(b.reason))
    .map(({ path, reason }) => ({ path, message: `this has no effect, because ${reason(topology, path)}.` }));
}

/** All that is written inside some values of one key, such as `link` in each group of back-ends. */
function settingsUnder(outer: Setting[]): Setting[] {
  if (outer.length === 0) return [];
  const { keys, items } = outer[0].place;
  const mappings = outer.flatMap(({ path, value }) =>
    Array.isArray(value)
      ? value.map((item, index) => ({ path: [...path, String(index)], value: item }))
      : [{ path, value }],
  );
  return Object.entries(keys ?? items?.keys ?? {}).flatMap(([name, place]) => {
    const settings = mappings.flatMap(({ path, value }) =>
      isMapping(value) && value[name] !== undefined
        ? [{ path: [...path, name], value: value[name], place }]
        : [],
    );
    return [...settings, ...settingsUnder(settings)];
  });
}

/** A zero does ask for something where it is not the default, as in `cache: 0`. */
function asksForNothing({ path, value, place }: Setting, { hardware }: Topology): boolean {
  if (!ZERO.test(String(value))) return NEUTRAL.test(String(value));
  const inProfile = valueAt({ hardware: profileOf(hardware.base) }, path);
  return (inProfile === undefined ? place.defaults : [inProfile]).some((usual) => ZERO.test(String(usual)));
}
