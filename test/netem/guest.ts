// Runs inside User-Mode Linux, where "batonnet exec" takes half a minute to start. This builds the same
// network with the same code, and leaves out the nodes' programs.
import { readFileSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { bestShaper } from '../../emulator/links/registry.ts';
import { buildNetwork, hostsFile } from '../../emulator/network.ts';
import { namespaces } from '../../emulator/runtimes/namespaces.ts';
import { failureOf } from '../../emulator/runtimes/script.ts';
import { hostsOf } from '../../topologies/hosts.ts';

const results = [];
for (const job of JSON.parse(readFileSync('jobs.json', 'utf8'))) results.push(await measure(job));
writeFileSync('results.json', JSON.stringify(results));

async function measure({ name, topology, command }) {
  const hosts = hostsOf(topology);
  const sandbox = await namespaces.open({
    hosts: hosts.map((host) => host.name),
    hostsFile: hostsFile(hosts),
    mounts: {},
  });
  try {
    const shaper = await bestShaper(sandbox);
    await buildNetwork(sandbox, topology, topology.slowdown, shaper);
    const probe = sandbox.spawn('client1', command, { stdio: ['ignore', 'pipe', 'pipe'] });
    const [output, complaint] = await Promise.all([text(probe.stdout), failureOf(probe)]);
    if (complaint !== undefined) throw new Error(`Measuring ${name} failed: ${complaint}\n${output}`);
    return { name, shaper: shaper.name, output };
  } finally {
    await sandbox.close();
  }
}
