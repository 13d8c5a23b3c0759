// Runs inside User-Mode Linux, where "batonnet exec" takes half a minute to start. This builds the same
// network with the same code, and leaves out the nodes' programs.
import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { text } from 'node:stream/consumers';
import { endsOf, shapeEnds } from '../../emulator/links/ends.ts';
import { bestShaper } from '../../emulator/links/registry.ts';
import { buildNetwork } from '../../emulator/network.ts';
import { openNamespaces } from '../../emulator/runtimes/namespaces/sandbox.ts';
import { failureOf } from '../../emulator/runtimes/process.ts';
import { hostsOf } from '../../topologies/hosts.ts';

const results = [];
for (const job of JSON.parse(readFileSync('jobs.json', 'utf8'))) results.push(await measure(job));
writeFileSync('results.json', JSON.stringify(results));

async function measure({ name, topology, command }) {
  const sandbox = await openNamespaces(topology);
  try {
    const shaper = await bestShaper(sandbox);
    await buildNetwork(sandbox, topology, topology.slowdown, shaper);
    for (const { host, link } of topology.faults ?? []) {
      const nic = { ...hostsOf(topology).find(({ name }) => name === host).external, link };
      await shapeEnds(sandbox, endsOf(host, nic), topology.slowdown, shaper);
    }
    // iperf3 needs a folder that it can write, and the guest's root is read-only.
    const probe = sandbox.spawn('client1', ['env', `TMPDIR=${tmpdir()}`, ...command]);
    probe.stdin.end();
    const [output, complaint] = await Promise.all([text(probe.stdout), failureOf(probe)]);
    if (complaint !== undefined) throw new Error(`Measuring ${name} failed: ${complaint}\n${output}`);
    return { name, shaper: shaper.name, output };
  } finally {
    await sandbox.close();
  }
}
