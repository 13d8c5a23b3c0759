import { agreement } from './agreement.ts';
import { caches, fullSize, hashRouting } from './caches.ts';
import { commands } from './commands.ts';
import { idle, native, press, rings } from './communication.ts';
import { haproxy } from './haproxy.ts';
import { client, openLoop } from './load.ts';
import { lard } from './lard-table.ts';
import { logs } from './logs.ts';
import { monitor } from './monitor.ts';
import { faults, persistent } from './persistent.ts';
import { soak } from './soak.ts';
import { runtimes } from './runtimes.ts';
import { scale } from './scale.ts';
import { shapers } from './shapers.ts';
import { simulator } from './simulator.ts';
import { links, offload } from './links.ts';
import { startup } from './startup.ts';
import { throughput } from './throughput.ts';

// "npm run bench" runs them all, and "npm run bench -- links startup" only those. Let nothing else run meanwhile.
const BENCHMARKS = {
  haproxy,
  client,
  'open-loop': openLoop,
  startup,
  scale,
  links,
  shapers,
  offload,
  throughput,
  lard,
  simulator,
  commands,
  agreement,
  press,
  native,
  rings,
  idle,
  runtimes,
  logs,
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
