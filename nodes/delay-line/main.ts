import { sum } from '../../common/numbers.ts';
import { Queue } from '../../common/queue.ts';
import { type Random, seededRandom } from '../../common/random.ts';
import type { Task } from '../../hardware/timeline.ts';
import { nicsOf, trunksOf } from '../../topologies/hosts.ts';
import { isImpaired, type Link } from '../../topologies/topology.ts';
import { Lateness } from '../host/lateness.ts';
import { type Context, type Program, runProgram } from '../host/program.ts';
import type { Loop } from '../io/loop.ts';
import { PacketSocket } from '../io/packet-socket.ts';
import { delayLineEnds } from '../protocol/layout.ts';

/** Gives links their delay, jitter and loss where the kernel has no netem. One process carries them all. */
function delayLine({ topology, hosts, loop }: Context): Program {
  const lateness = new Lateness(loop);
  const sockets: PacketSocket[] = [];
  const lanes = new Map<string, Lane[]>();
  function setLink(address: string, link: Link | undefined): void {
    if (lanes.has(address)) return lanes.get(address)!.forEach((lane) => (lane.link = link));
    const ends = Object.values(delayLineEnds(address)).map((device) => new PacketSocket(device));
    sockets.push(...ends);
    const both = ends.map((from, side) => {
      const random = seededRandom(topology.seed, `link of ${address}, side ${side}`);
      const lane = new Lane(loop, link, random, ends[1 - side], lateness);
      from.listen(loop, (frame, length) => lane.enter(frame, length));
      return lane;
    });
    lanes.set(address, both);
  }
  for (const { address, link, shapes } of [...hosts.flatMap(nicsOf), ...trunksOf(topology)])
    if (shapes.some(isImpaired)) setLink(address, link);
  return {
    reshape: setLink,
    sample: () => ({
      counters: { ...lateness.counters, hostDrops: sum(sockets.map((socket) => socket.drops())) },
    }),
  };
}

/** One direction of one link. */
class Lane implements Task {
  private readonly frames = new Queue<Buffer>();
  private lastExitMs = 0;

  constructor(
    private readonly loop: Loop,
    public link: Link | undefined,
    private readonly random: Random,
    private readonly exit: PacketSocket,
    private readonly lateness: Lateness,
  ) {}

  enter(frame: Buffer, length: number): void {
    const { delayMs = 0, jitterMs = 0, loss = 0 } = this.link ?? {};
    if (this.random() < loss) return;
    if (delayMs === 0 && this.frames.length === 0) return this.exit.send(frame, length);
    // From the clock: the frame may have come after this turn of the loop began.
    const nowMs = this.loop.nowMs + this.loop.lateMs();
    // As on a cable, a packet never overtakes the one before it.
    this.lastExitMs = Math.max(this.lastExitMs, nowMs + delayMs + jitterMs * (2 * this.random() - 1));
    this.frames.push(Buffer.from(frame.subarray(0, length)));
    this.loop.at(this.lastExitMs, this);
  }

  run(): void {
    const frame = this.frames.shift()!;
    this.lateness.note();
    this.exit.send(frame, frame.length);
  }
}

runProgram(delayLine);
