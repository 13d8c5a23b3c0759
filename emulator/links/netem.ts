import { HostError } from '../../common/errors.ts';
import { shaperEnds } from '../../nodes/protocol/layout.ts';
import type { Nic } from '../../topologies/hosts.ts';
import { FRAME_BYTES, heldBytesOf, type Link, PLAIN_LINK } from '../../topologies/topology.ts';
import { modulesRemedy } from '../machine/remedies.ts';
import { SWITCHES } from '../runtimes/runtime.ts';
import { batch, runScript } from '../runtimes/script.ts';
import type { Shaper, ShaperSite } from './shaper.ts';

// Each direction of a cable is three steps in the kernel:
//
//   copy of the frame ──> tbf: the queue ──> netem: loss, delay, jitter and transmission time
//
// The copy belongs to no socket. Linux would hold a sender back while its own frames wait in any queue on this machine.
// netem cannot be the queue, as its limit counts the frames in flight too. tbf cannot give the transmission time, as
// an idle one lets a frame through at once. A device has room for only one of them, so each cable has a spare veth pair.

export const NETEM_MODULES = 'sch_netem sch_tbf sch_ingress cls_u32 act_mirred';
/** netem's limit is 1,000 frames unless it is told. */
const NO_LIMIT = 10_000_000;
/** For a link with no rate. With any rate netem keeps frames in order, and this one is too high to matter. */
const UNLIMITED_BITS_PER_SECOND = 1e12;
/** tbf lets frames through this far ahead of their turn, so that no rate is lost when its timer is a little late. */
const LEAD_MS = 1;
/** tc gives the kernel a delay as 32 bits of 64 ns, and the kernel cuts a jitter to 31 bits of nanoseconds without a word. */
const LONGEST_MS = { delay: 274_000, jitter: 2147 };

/** The kernel's own network emulator. */
export const netem: Shaper = {
  name: 'netem',

  isAvailable(sandbox) {
    const trial = [
      'qdisc add dev lo root tbf rate 1gbit burst 1mb limit 1mb',
      'qdisc del dev lo root',
      'qdisc add dev lo root netem',
      ...passOn('lo', 'mirror dev lo drop'),
    ];
    const lines = [
      `trap 'tc qdisc del dev lo root || true; tc qdisc del dev lo ingress || true' EXIT`,
      ...batch('tc', trial),
    ];
    return runScript(sandbox, SWITCHES, { purpose: 'use netem', lines, remedy: '' }).then(
      () => true,
      () => false,
    );
  },

  insert(site, nics) {
    const sparePairs = nics.flatMap((nic) => {
      const [{ queueOn, queuedOn }] = directionsOf(nic);
      return [`link add ${queueOn} up type veth peer name ${queuedOn}`, `link set ${queuedOn} up`];
    });
    const paths = nics
      .flatMap(directionsOf)
      .flatMap(({ entersOn, queueOn, queuedOn, leavesOn }) => [
        ...passOn(entersOn, `mirror dev ${queueOn} drop`),
        ...passOn(queuedOn, `redirect dev ${leavesOn}`),
      ]);
    const shapes = nics.flatMap((nic) => netemCommands(nic, site.slowdown));
    return shape(site, [...batch('ip', sparePairs), ...batch('tc', [...shapes, ...paths])]);
  },

  reshape: (site, nic) => shape(site, batch('tc', netemCommands(nic, site.slowdown))),
};

/** The devices that a frame passes, in order. The middle two are the spare pair. */
interface Direction {
  entersOn: string;
  queueOn: string;
  queuedOn: string;
  leavesOn: string;
}

function directionsOf({ address }: Nic): Direction[] {
  const { hostSide, switchSide } = shaperEnds(address);
  const up = `up${address}`;
  const down = `dn${address}`;
  return [
    { entersOn: hostSide, queueOn: up, queuedOn: down, leavesOn: switchSide },
    { entersOn: switchSide, queueOn: down, queuedOn: up, leavesOn: hostSide },
  ];
}

/** `tc` commands that send on every frame which a device receives. */
function passOn(device: string, how: string): string[] {
  return [
    `qdisc add dev ${device} ingress`,
    `filter add dev ${device} ingress protocol all u32 match u32 0 0 action mirred egress ${how}`,
  ];
}

/** The `tc` commands that give a cable its NIC's link, at first or anew. */
export function netemCommands(nic: Nic, slowdown: number): string[] {
  const { link = PLAIN_LINK } = nic;
  const rate = `rate ${Math.round(link.bitsPerSecond ? link.bitsPerSecond / slowdown : UNLIMITED_BITS_PER_SECOND)}bit`;
  const delay = `delay ${realTime('delay', link.delayMs, slowdown)} ${realTime('jitter', link.jitterMs, slowdown)}`;
  const loss = `loss ${(link.loss * 100).toFixed(7)}%`;
  // What tbf has let through ahead of its turn is still part of the queue.
  const leadBytes = leadBytesOf(link);
  const limit = heldBytesOf(link) - leadBytes;
  return directionsOf(nic).flatMap(({ queueOn, leavesOn }) => [
    `qdisc replace dev ${queueOn} root handle 1: tbf ${rate} burst ${leadBytes} limit ${limit}`,
    `qdisc replace dev ${leavesOn} root handle 1: netem limit ${NO_LIMIT} ${delay} ${loss} ${rate}`,
  ]);
}

function leadBytesOf(link: Link): number {
  const wanted = ((link.bitsPerSecond ?? Infinity) / 8000) * LEAD_MS;
  return Math.round(Math.max(2 * FRAME_BYTES, Math.min(wanted, heldBytesOf(link) / 2)));
}

function realTime(key: keyof typeof LONGEST_MS, ms: number, slowdown: number): string {
  if (ms * slowdown <= LONGEST_MS[key]) return `${Math.round(ms * slowdown * 1000)}us`;
  throw new HostError(
    `netem gives at most ${LONGEST_MS[key]}ms of ${key}, and ${ms}ms at a slowdown of ${slowdown} is more. ` +
      `Lower ${key} or slowdown, or set BATONNET_SHAPER=delay-line.`,
  );
}

async function shape({ sandbox }: ShaperSite, lines: string[]): Promise<void> {
  await runScript(sandbox, SWITCHES, {
    purpose: 'shape the links',
    lines,
    remedy: modulesRemedy(NETEM_MODULES),
  });
}
