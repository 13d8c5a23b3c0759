import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { TOOL_PATH } from '../../emulator/host/tools.ts';
import { netem } from '../../emulator/links/netem.ts';
import { openNamespaces } from '../../emulator/runtimes/namespaces/sandbox.ts';
import { quoted } from '../../emulator/runtimes/script.ts';
import { buildExperiment } from '../../topologies/load.ts';
import { batonnet, folderWith } from '../support/cli.ts';
import { runUnderUml } from '../support/uml.ts';
import { commandFor, readingsIn, topologyFor } from './measurements.ts';

/** For each shaper, a function that makes measurements with it, and gives each one's result by its name. */
export const SHAPERS = {
  netem: async (measurements) =>
    (await hostHasNetem()) ? measureOnHost(measurements, process.env) : measureUnderUml(measurements),
  'tbf+delay-line': (measurements) => measureOnHost(measurements, environmentWithoutNetem()),
};

async function measureOnHost(measurements, env) {
  const results = {};
  for (const [name, measurement] of Object.entries(measurements)) {
    const cwd = folderWith({ 'topology.yaml': topologyFor(measurement) });
    const args = ['exec', 'topology.yaml', 'client1', '--json', '--', ...commandFor(measurement)];
    // With --json, what the command prints goes to standard error.
    const { status, stdout, stderr } = await batonnet(args, { cwd, env });
    if (status !== 0) throw new Error(`Measuring ${name} ended with status ${status}:\n${stderr}`);
    results[name] = {
      kernel: 'this machine',
      shaper: JSON.parse(stdout).shaper,
      hostDrops: Number(/The host dropped (\d+)/.exec(stderr)?.[1] ?? 0),
      readings: readingsIn(stderr),
    };
  }
  return results;
}

async function measureUnderUml(measurements) {
  const jobs = Object.entries(measurements).map(([name, measurement]) => ({
    name,
    topology: buildExperiment(topologyFor(measurement)).points[0].topology,
    command: commandFor(measurement),
  }));
  const results = await runUnderUml(new URL('guest.ts', import.meta.url), jobs);
  return Object.fromEntries(
    results.map(({ name, shaper, output }) => [
      name,
      { kernel: 'User-Mode Linux', shaper, hostDrops: 0, readings: readingsIn(output) },
    ]),
  );
}

async function hostHasNetem() {
  const sandbox = await openNamespaces(buildExperiment({}).points[0].topology);
  return netem.isAvailable(sandbox).finally(() => sandbox.close());
}

/** Its `tc` misspells netem in every batch, so that any kernel seems to lack it. */
function environmentWithoutNetem() {
  const tc = quoted(
    execFileSync('sh', ['-c', 'command -v tc'], { env: { PATH: TOOL_PATH } })
      .toString()
      .trim(),
  );
  const folder = folderWith({
    tc: `#!/bin/sh\n[ "$1" = -batch ] || exec ${tc} "$@"\nsed 's/ netem/ absent/' | ${tc} "$@"\n`,
  });
  chmodSync(join(folder, 'tc'), 0o755);
  return { ...process.env, PATH: `${folder}:${process.env.PATH}` };
}
