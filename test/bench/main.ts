import { agreement } from './accuracy/agreement.ts';
import { caches, fullSize, hashRouting } from './accuracy/caches.ts';
import { commands } from './speed/commands.ts';
import { idle, native, press, rings } from './speed/communication.ts';
import { haproxy } from './speed/haproxy.ts';
import { client, openLoop } from './speed/load.ts';
import { lard } from './accuracy/lard-table.ts';
import { examples, md1, verdict } from './accuracy/latency.ts';
import { like } from './accuracy/like.ts';
import { logs } from './speed/logs.ts';
import { monitor } from './speed/monitor.ts';
import { faults, persistent } from './accuracy/persistent.ts';
import { soak } from './speed/soak.ts';
import { records } from './speed/records.ts';
import { runtimes } from './speed/runtimes.ts';
import { scale } from './speed/scale.ts';
import { server2025 } from './accuracy/server-2025.ts';
import { learning, mm8 } from './accuracy/servers.ts';
import { shapers } from './accuracy/shapers.ts';
import { simulator } from './speed/simulator.ts';
import { links, offload } from './accuracy/links.ts';
import { startup } from './speed/startup.ts';
import { storage } from './accuracy/storage.ts';
import { overload } from './speed/overload.ts';
import { jobs, start } from './speed/waiting.ts';
import { ownServer } from './speed/own-server.ts';
import { throughput } from './accuracy/throughput.ts';

// "npm run bench" runs them all, and "npm run bench -- links startup" only those. Let nothing else run meanwhile.
const BENCHMARKS = {
  haproxy,
  'own-server': ownServer,
  storage,
  client,
  'open-loop': openLoop,
  overload,
  jobs,
  start,
  startup,
  scale,
  links,
  shapers,
  offload,
  throughput,
  lard,
  simulator,
  records,
  commands,
  agreement,
  md1,
  mm8,
  learning,
  'server-2025': server2025,
  verdict,
  examples,
  press,
  native,
  rings,
  idle,
  runtimes,
  logs,
  like,
  persistent,
  faults,
  soak,
  'hash-routing': hashRouting,
  'full-size': fullSize,
  caches,
  monitor,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
for (const name of names) await BENCHMARKS[name]();
