import { existsSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { KB, MB } from '../../common/numbers.ts';
import type { Tapped } from '../../nodes/protocol/messages.ts';
import { fileHeader, framesIn } from '../../nodes/protocol/pcap.ts';
import { makeFolder } from '../../reports/folder/make-folder.ts';
import { cannotWrite, lackOfRoom } from '../../reports/folder/write.ts';
import type { Measurement } from '../../reports/results.ts';
import { type Network, nicsByName } from '../../topologies/hosts.ts';
import { ALL_NICS } from '../../topologies/keys/monitor-schema.ts';
import type { Cluster } from '../cluster.ts';
import { farEndOf } from '../links/cables.ts';
import { sequenceOf } from './sequence.ts';

const NETWORKS: Network[] = ['external', 'internal'];
/** For the sequence diagram, the first frames of each switch are kept too. */
const OPENING = { snapBytes: 1 * KB, largestBytes: 8 * MB, isSwitch: true };

export type Captured = Pick<Measurement, 'captures' | 'sequence'>;

/** Writes the topology's captures until the returned function is called. `fileOf` gives a NIC's path. */
export async function startCapture(
  cluster: Cluster,
  fileOf: (nic: string) => string,
): Promise<() => Promise<Captured>> {
  const { nics: names, snapBytes, largestBytes } = cluster.topology.capture!;
  // The monitor has no cable, so its capture is taken at the switch.
  const cabled = nicsByName(cluster.hosts.filter(({ role }) => role !== 'monitor'));
  const nics = [...nicsByName(cluster.hosts)].filter(
    ([name]) => names.includes(name) || (names.includes(ALL_NICS) && cabled.has(name)),
  );
  const files = nics.map(([name]) => new CaptureFile(cluster, fileOf(name), snapBytes));
  const openings = NETWORKS.map((): Uint8Array[] => []);
  cluster.on('news', (report) => {
    if (report.kind !== 'captured') return;
    const { tap, records } = report.captured;
    if (tap < files.length) files[tap].append(records);
    else openings[tap - files.length].push(records);
  });

  const tap = await cluster.startBeside('tap');
  const all = [
    ...nics.map(([name, nic]) => ({
      snapBytes,
      largestBytes,
      isSwitch: !cabled.has(name),
      device: cabled.has(name) ? farEndOf(nic) : nic.network,
    })),
    ...NETWORKS.map((device) => ({ device, ...OPENING })),
  ];
  await tap.askFor({ kind: 'taps', taps: { all } });

  return async () => {
    const outcomes = await tap.askFor<Tapped[]>({ kind: 'taps', taps: { all: [] } });
    const frames = NETWORKS.flatMap((network, index) =>
      framesIn(Buffer.concat(openings[index])).map((frame) => ({ network, frame })),
    );
    return {
      captures: nics.map(([nic], index) => ({ nic, file: files[index].path, ...outcomes[index] })),
      sequence: sequenceOf(frames, cluster.hosts),
    };
  };
}

/** It is whole after each write, so a run that is interrupted leaves a file that opens. */
class CaptureFile {
  private wholeBytes = 0;

  constructor(
    private readonly cluster: Cluster,
    readonly path: string,
    snapBytes: number,
  ) {
    this.write('w', fileHeader(snapBytes));
  }

  append(records: Uint8Array): void {
    this.write('a', records);
  }

  private write(flag: string, bytes: Uint8Array): void {
    try {
      if (flag === 'w') makeFolder(dirname(this.path));
      writeFileSync(this.path, bytes, { flag });
      this.wholeBytes += bytes.length;
    } catch (error) {
      // A full disk may have taken a part of a packet.
      if (lackOfRoom(this.path, error) && existsSync(this.path)) truncateSync(this.path, this.wholeBytes);
      this.cluster.onFailure(cannotWrite(this.path, error));
    }
  }
}
