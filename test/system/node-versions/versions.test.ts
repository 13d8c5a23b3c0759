import test from 'ava';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { get, inOrder, ok, pcapOf, Talk } from '../../support/packets.ts';
import { copyOfCheckout, otherNode } from './other-node.ts';

// "npm run test:node-versions" runs these. NODE_VERSIONS="20 22 24 26" tries more than the newest.

const VERSIONS = (process.env.NODE_VERSIONS || '26').split(' ');
/** Debian 12's, and one that has no ES modules. */
const TOO_OLD = ['18', '10'];

for (const version of TOO_OLD) {
  test.serial(`Node ${version} gets one line and status 3, and nothing is installed`, async (t) => {
    const run = otherNode(version);
    const cwd = copyOfCheckout({ withPackages: false });
    for (const command of ['npm start --silent', 'npm run setup --silent', 'bin/batonnet doctor']) {
      const { status, stdout, stderr } = await run(cwd, ...command.split(' '));
      t.regex(
        stdout + stderr,
        new RegExp(`^Batonnet needs Node [\\d.]+ or later, and this is ${version}\\..*\n$`),
      );
      // Node 10's npm gives 1 for any script that fails.
      if (version !== '10' || !command.startsWith('npm')) t.is(status, 3, command);
    }
    t.false(existsSync(join(cwd, 'node_modules')));
  });
}

// One copy for all, so that each Node meets what another has built.
const cwd = copyOfCheckout({ withPackages: true });

test.serial('the library tells Node 18 that it is too old', async (t) => {
  const run = otherNode('18');
  for (const args of [
    ['--input-type=module', '-e', "import 'batonnet'"],
    ['--require=tsx/cjs', '-e', "require('batonnet')"],
  ])
    t.regex((await run(cwd, 'node', ...args)).stderr, /Error: Batonnet needs Node [\d.]+ or later/);
});

for (const version of VERSIONS) {
  test.serial(
    `under Node ${version}, set-up, doctor, the monitor and the demo work, with no warning`,
    async (t) => {
      const run = otherNode(version);
      async function outputOf(...command) {
        const { status, stdout, stderr } = await run(cwd, ...command);
        t.is(status, 0, stdout + stderr);
        t.notRegex(stderr, /\(node:\d+\)|did not build/);
        return stdout;
      }

      await outputOf('npm', 'run', 'setup');
      t.regex(await outputOf('bin/batonnet', 'doctor'), new RegExp(`Node ${version}\\.`));

      writeFileSync(
        join(cwd, 'a.pcap'),
        pcapOf(inOrder([new Talk({}).open().ask(get()).answer(ok()).close()])),
      );
      t.regex(await outputOf('bin/batonnet', 'monitor', 'a.pcap'), /Requests +1\n/);
      t.is(
        await outputOf('node', '-e', "import('batonnet').then((all) => console.log(all.runExperiment.name))"),
        'runExperiment\n',
      );

      const out = `results/${version}`;
      const demo = await outputOf(
        'bin/batonnet',
        'run',
        'topologies/examples/demo.yaml',
        '--json',
        '--out',
        out,
      );
      const { points } = JSON.parse(demo);
      t.is(points.length, 2);
      for (const point of points) {
        t.like(point, { engine: 'emulate', errors: 0, corrupt: 0 });
        t.true(point.requests > 0);
        t.log(`${point.params.policy}: ${Math.round(point.throughput)} requests a second`);
      }
      t.true(readdirSync(join(cwd, out, 'figures')).some((file) => file.endsWith('.png')));
    },
  );
}
