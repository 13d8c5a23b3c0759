import { InputError } from '../../common/errors.ts';
import { formatDuration } from '../../common/numbers.ts';
import { setCarrying } from '../../emulator/network/network.ts';
import { relink } from '../../emulator/links/relink.ts';
import { describeLink } from '../../reports/pages/describe-hosts.ts';
import { ROUND_TRIPS_OF_PATIENCE } from '../../topologies/rules/fault-rules.ts';
import { type Nic, nicsOf } from '../../topologies/hosts.ts';
import { linkKeys, link as linkSchema } from '../../topologies/keys/link-schema.ts';
import type { Link } from '../../topologies/topology.ts';
import type { Command, Session } from './session.ts';

/** One link, by the words that name it. */
interface Cable {
  name: string;
  nic: Nic;
  isUp(): boolean;
  setUp(isUp: boolean): Promise<void>;
}

export const link: Command = {
  usage: 'HOST [SWITCH] up|down|KEY VALUE…',
  help: 'Cuts, restores or changes a link, as in: link client1 delay 10ms rate 5Mbit',
  mostWords: Infinity,
  words: ({ hostNames, switchNames }) => [
    ...hostNames,
    ...switchNames,
    'up',
    'down',
    ...Object.keys(linkKeys),
  ],
  async run(session, words) {
    const { hostNames, switchNames, console } = session;
    const names = words.slice(0, [...hostNames, ...switchNames].includes(words[1]) ? 2 : 1);
    const changes = words
      .slice(names.length)
      .flatMap((word) => word.split(/[=:,]/))
      .filter(Boolean);
    const cables = cablesNamed(session, names);
    if (changes.length === 1 && ['up', 'down'].includes(changes[0])) {
      const due = cables.filter((cable) => cable.isUp() !== (changes[0] === 'up'));
      if (due.length === 0) console.tell(`It is ${changes[0]} already.`);
      for (const cable of due) await cable.setUp(changes[0] === 'up');
      return;
    }
    // A host by itself stands for its external link.
    const [cable] = cables;
    if (changes.length > 0) await reshape(session, cable, changed(cable.nic.link, changes));
    console.print(
      `${cable.name}: ${describeLink(cable.nic.link) || 'not shaped'}${cable.isUp() ? '' : ', down'}`,
    );
  },
};

function cablesNamed(session: Session, names: string[]): Cable[] {
  const { cluster, conditions, trunks, switchNames } = session;
  if (!names.some((name) => switchNames.includes(name))) session.host(names[0]);
  if (names.includes('monitor')) throw new InputError('The monitor has no link of its own.');
  const ofHosts = [...conditions].flatMap(([name, condition]) =>
    nicsOf(condition.host).map((nic) => ({
      ends: [name, nic.switch],
      nic,
      isUp: () => condition.carries(nic.network),
      setUp(isUp: boolean): Promise<void> {
        if (condition.isCrashed) throw new InputError(`${name} has crashed. Restart it first.`);
        return session.fault(isUp ? 'restore' : 'cut', name, nic.network);
      },
    })),
  );
  const ofSwitches = trunks.map((trunk) => ({
    ends: trunk.between,
    nic: trunk,
    isUp: () => !trunk.isCut,
    setUp: (isUp: boolean) => setCarrying(cluster.sandbox, [[trunk, !(trunk.isCut = !isUp)]]),
  }));
  const isNamed = ({ ends }: { ends: string[] }): boolean =>
    names.length === 1
      ? ends[0] === names[0] && conditions.has(names[0])
      : names[0] !== names[1] && names.every((name) => ends.includes(name));
  const cables = [...ofHosts, ...ofSwitches]
    .filter(isNamed)
    .map((cable) => ({ ...cable, name: cable.ends.join(' to ') }));
  if (cables.length > 0) return cables;
  throw new InputError(
    `"${names.join(' ')}" is no link. A link joins a host to a switch, or two switches. Type net to see them.`,
  );
}

/** The keys that are not typed keep their values, and `none` removes one. */
function changed(old: Link | undefined, words: string[]): Link {
  const written: Record<string, unknown> = {};
  if (old)
    Object.assign(written, {
      delay: `${old.delayMs}ms`,
      jitter: `${old.jitterMs}ms`,
      loss: `${100 * old.loss}%`,
    });
  if (old?.bitsPerSecond)
    Object.assign(written, { rate: `${old.bitsPerSecond}bit`, queue: old.queuePackets });
  for (let at = 0; at < words.length; at += 2) {
    const key = words[at];
    const value = words[at + 1];
    if (value === undefined)
      throw new InputError(
        `"${key}" has no value. Write up or down, or pairs such as: delay 10ms rate 5Mbit`,
      );
    written[key] =
      value === 'none' ? undefined : key === 'queue' && /^\d+$/.test(value) ? Number(value) : value;
    if (key === 'rate' && value === 'none') delete written.queue;
  }
  const { data, error } = linkSchema.safeParse(written);
  if (data) return data;
  throw new InputError(error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('\n'));
}

async function reshape({ cluster, trunks, console }: Session, cable: Cable, link: Link): Promise<void> {
  const others = [...cluster.hosts.flatMap(nicsOf), ...trunks]
    .filter((nic) => nic !== cable.nic)
    .flatMap((nic) => nic.link ?? []);
  await relink(cluster, cable.nic, link, others);
  await setCarrying(cluster.sandbox, [[cable.nic, cable.isUp()]]);
  const { patienceMs } = cluster.topology.heartbeat!;
  const neededMs = ROUND_TRIPS_OF_PATIENCE * 2 * (link.delayMs + link.jitterMs);
  if (neededMs > patienceMs)
    console.tell(
      `Warning: the load's clients give a connection up after ${formatDuration(patienceMs)} of silence. For this delay, start with --set heartbeat.patience=${Math.ceil(neededMs)}ms.`,
    );
}
