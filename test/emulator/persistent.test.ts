import test from 'ava';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { sum } from '../../common/numbers.ts';
import { execOn, PROJECT } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';

const SITE = {
  ...Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [`site/${index + 1}`, randomBytes(1 + 577 * index ** 2)]),
  ),
  ...{ 'site/big.bin': randomBytes(150_000), 'site/small.bin': randomBytes(3000) },
};
const SCRIPT = `set -e
  curl -sS -w '%{num_connects}' --create-dirs -o 'got/#1' 'http://cluster/[1-20]' > connects
  for name in $(seq 20); do cmp got/$name site/$name; done
  echo "$(cat connects) $(for log in /run/batonnet/*/access.log; do grep -c '"GET /[0-9]* HTTP/1.1" 200' $log; done | xargs)"
  '${process.execPath}' '${join(PROJECT, 'test/support/scenarios.js')}' longPipeline`;

for (const system of [
  ['rehandoff', 'slow'],
  ['rehandoff', 'fast'],
  ['rehandoff', 'slow', 'kernel'],
  ['forward', 'slow'],
  ['forward', 'fast'],
]) {
  const [persistent, communication, forwarder] = system;
  // These wait on the link and not on the CPU, so they run side by side.
  test(`${system.join(', ')}: several Apaches serve one connection, in order, over a link with delay and loss`, async (t) => {
    const topology = {
      ...{ persistent, communication, hardware: 'native', policy: 'rr' },
      clients: { count: 1, link: { delay: '3ms', loss: '1%' } },
      frontend: { forwarder },
      backends: { count: 2, docroot: 'site', accessLog: true },
    };
    const { status, stdout, stderr } = await execOn(
      topology,
      'client1',
      ['timeout', '100', 'sh', '-c', SCRIPT],
      SITE,
      ['--json'],
    );
    t.is(status, 0, stderr);
    t.regex(stderr, /^10{19} 10 10$/m);
    t.deepEqual(JSON.parse(/^\{[^]*\}$/m.exec(stderr)[0]).longPipeline, {
      intact: 48,
      others: ['hello', 404],
      servers: 2,
    });
    if (persistent === 'rehandoff')
      t.true(sum(JSON.parse(stdout).hosts.map(({ movedInFlight }) => movedInFlight)) > 10);
  });
}

// With one connection nothing races, so the emulator must do exactly what the simulator does.
const SYSTEMS = [
  ['frontend', 'lb', 'handoff', 'single', 'apache'],
  ['frontend', 'lb', 'handoff', 'rehandoff', 'nginx'],
  ['dispatcher', 'lb', 'handoff', 'rehandoff', 'apache'],
  ['distributed', 'ring', 'handoff', 'forward', 'builtin'],
  ['distributed', 'press', 'relay', 'single', 'apache'],
];
for (const [architecture, policy, mechanism, persistent, server] of SYSTEMS) {
  test.serial(
    `HTTP/1.1 with ${architecture}, ${policy}, ${mechanism}, ${persistent}, ${server}: it does what the simulator does`,
    async (t) => {
      const { points } = await resultsOf({
        ...{ architecture, mechanism, persistent, slowdown: 1 },
        policy: policy === 'press' ? { name: policy, missThreshold: 0 } : policy,
        hardware: { diskLatency: '1ms', diskSeek: 0, diskPerKB: 0 },
        clients: { count: 1, connections: 1 },
        backends: { count: 2, server, cache: '1MB' },
        workload: {
          zipf: { files: 40, size: '70KB' },
          protocol: 'http/1.1',
          pages: { objects: 3, perConnection: 2 },
          requests: 160,
        },
        sweep: { engine: ['emulate', 'simulate'] },
      });
      const [emulated, simulated] = points.map(
        ({ requests, hitRatio, passedOnRatio, forwardedRatio, hosts }) => ({
          ...{ requests, hitRatio, passedOnRatio, forwardedRatio },
          served: hosts.map((host) => host.requests),
        }),
      );
      t.deepEqual(emulated, { ...simulated, requests: 160 });
    },
  );
}
