import { join } from 'node:path';
import { batonnet, BIN, folderWith, PROJECT } from '../../support/cli.ts';
import { isWithin, percentOff, report } from '../support.ts';

const FILE = join(PROJECT, 'topologies/examples/communication.yaml');

export async function runtimes() {
  const pointsOn = async (runtime, launcher) => {
    const args = ['run', FILE, '--json', '--runtime', runtime, '--set', 'workload.duration=5s'];
    const { status, stdout, stderr } = await batonnet(args, { cwd: folderWith(), launcher });
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout).points;
  };
  const inNamespaces = await pointsOn('namespaces');
  const inDocker = await pointsOn('docker', [
    'sh',
    join(PROJECT, 'test/system/docker/with-engine.sh'),
    process.execPath,
    BIN,
  ]);
  const rows = inNamespaces.map((point, index) => {
    const both = [point, inDocker[index]];
    const isSound = both.every(({ errors, corrupt, fidelity }) => errors + corrupt === 0 && fidelity.ok);
    const [ours, theirs] = both.map(({ throughput }) => throughput);
    return [
      Object.values(point.params).join(', '),
      ...[ours.toFixed(0), theirs.toFixed(0), percentOff(theirs, ours)],
      isSound && isWithin(theirs, ours, 0.05),
    ];
  });
  report(
    'The two runtimes: within 5%, with no errors and a passing verdict',
    ['req/s', 'namespaces', 'docker', 'off by'],
    rows,
  );
}
