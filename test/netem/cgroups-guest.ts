// Runs inside User-Mode Linux, as root, where cgroups v2 can have every controller.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { openNamespaces } from '../../emulator/runtimes/namespaces/sandbox.ts';

const TOP = '/sys/fs/cgroup';
const topology = JSON.parse(readFileSync('jobs.json', 'utf8'));
execFileSync('mount', ['-t', 'cgroup2', 'none', TOP]);

const results = { atTheTop: await attempt(TOP) };
// As systemd delegates a scope.
results.alone = await attempt(moveInto('alone'));
results.again = await attempt(`${TOP}/alone`);
const shared = moveInto('shared');
execFileSync('sh', ['-c', 'sleep 100 > /dev/null 2>&1 &']); // its parent ends, so it is no longer ours
results.shared = await attempt(shared);
writeFileSync('results.json', JSON.stringify(results));

function moveInto(name) {
  mkdirSync(`${TOP}/${name}`);
  writeFileSync(`${TOP}/${name}/cgroup.procs`, String(process.pid));
  return `${TOP}/${name}`;
}

async function attempt(parent) {
  let sandbox;
  try {
    sandbox = await openNamespaces(topology);
  } catch ({ message }) {
    return { refusal: message };
  }
  const run = async (host, script) => {
    const { stdout, ended } = sandbox.spawn(host, ['sh', '-c', script]);
    return { printed: await text(stdout), status: await ended };
  };
  const hog = 'dd if=/dev/zero of=/dev/null bs=64M count=1';
  const spin = `i=0; while [ $((i += 1)) -lt 20000 ]; do :; done; cd ${TOP}$(cut -d: -f3 /proc/self/cgroup); pwd; cat cpu.max cpu.stat`;
  const result = {
    spun: (await run('backend1', spin)).printed,
    limited: (await run('backend1', hog)).status,
    unlimited: (await run('client1', hog)).status,
  };
  await sandbox.close();
  return { ...result, left: readdirSync(parent).filter((name) => name.startsWith('batonnet.')) };
}
