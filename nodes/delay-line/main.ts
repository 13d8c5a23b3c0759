import { sum } from '../../common/numbers.ts';
import { seededRandom } from '../../common/random.ts';
import type { Link } from '../../topologies/topology.ts';
import { Lateness } from '../host/lateness.ts';
import { type Context, type Program, runProgram } from '../host/program.ts';
import { PacketSocket } from '../io/packet-socket.ts';
import { wireBytesOf } from '../io/virtio-header.ts';
import { shaperEnds } from '../protocol/layout.ts';
import { Lane } from './lane.ts';

/** Shapes links where the kernel has no netem. One process carries them all. */
function delayLine({ topology, loop }: Context): Program {
  const lateness = new Lateness(loop);
  const sockets: PacketSocket[] = [];
  /** By the address of the link's NIC. */
  const lanes = new Map<string, Lane<Buffer>[]>();

  function openLanes(address: string, link: Link): Lane<Buffer>[] {
    const ends = Object.values(shaperEnds(address)).map((device) => new PacketSocket(device));
    sockets.push(...ends);
    return ends.map((from, side) => {
      const random = seededRandom(topology.seed, `link of ${address}, side ${side}`);
      const lane = new Lane<Buffer>(loop, link, random, (frame) => {
        lateness.note();
        ends[1 - side].send(frame, frame.length);
      });
      from.stampMs();
      from.listen(loop, (frame, length) => {
        // By the kernel's stamp, so that the time before this process got to the frame is part of its delay.
        const arrivalMs = loop.timeOf(from.stampMs());
        lane.enter(Buffer.from(frame.subarray(0, length)), wireBytesOf(frame, length), arrivalMs);
      });
      return lane;
    });
  }

  return {
    reshape(address, link) {
      if (lanes.has(address)) lanes.get(address)!.forEach((lane) => lane.reshape(link));
      else lanes.set(address, openLanes(address, link));
    },
    sample: () => ({
      counters: { ...lateness.counters, hostDrops: sum(sockets.map((socket) => socket.drops())) },
    }),
  };
}

runProgram(delayLine);
