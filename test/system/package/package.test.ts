import test from 'ava';
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as sources from '../../../index.ts';
import { BIN, PROJECT } from '../../support/cli.ts';
import { bareMachine } from './bare-machine.ts';
import { fromFolder, fromGit, fromTarball, newFolder, outputOf, run } from './installs.ts';

// "npm run test:package" runs these. They are serial, because the later ones build parts of the installs.

const [tarball, git, linked] = await Promise.all([fromTarball(), fromGit(), fromFolder()]);
const example = ({ home }, name) => join(home, 'topologies/examples', name);
const set = (...settings) => settings.flatMap((setting) => ['--set', setting]);
const tool = (name) => join(PROJECT, 'node_modules/.bin', name);

test.serial('the tarball has what users need, and no tests or builds', (t) => {
  const needed = [
    'nodes/native/addon.c',
    'reports/pages/page.css',
    'scripts/unpack.js',
    'emulator/runtimes/docker/Dockerfile',
    'docs/install.md',
  ];
  t.deepEqual(
    needed.filter((file) => !tarball.files.includes(file)),
    [],
  );
  t.deepEqual(
    tarball.files.filter((file) => /^(test|build|results|\.ci|eslint)\b/.test(file)),
    [],
  );
});

test.serial(
  'with no compiler, Apache or root, all but emulation works, and that gives its remedy',
  async (t) => {
    const bare = bareMachine();
    t.is((await bare('sh', '-c', 'id -u; command -v cc gcc /usr/sbin/apache2')).stdout, '65534\n');
    const json = async (...args) => {
      const { status, stdout, stderr } = await bare(git.bin, ...args, '--json');
      t.is(status, 0, stderr);
      return JSON.parse(stdout);
    };
    const starter = example(git, 'starter.yaml');
    const [simulated, modelled, checked] = await Promise.all([
      json('run', starter, '--engine', 'simulate', '--out', 'simulated', ...set('workload.requests=300')),
      json('run', example(git, 'model.yaml'), '--engine', 'model', '--out', 'modelled'),
      json('check', starter),
      json('trace', 'generate', '--preset', 'chess', '--requests', '500', '--out', 'chess.log'),
    ]);
    t.like(simulated.points[0], { engine: 'simulate', requests: 300 });
    t.true(modelled.points[0].throughput > 0);
    t.is(checked.points.length, 1);
    t.is((await json('trace', 'stats', 'chess.log')).requests, 500);
    // Root's install is not this user's to write to.
    const kept = process.getuid() === 0 ? '.cache/batonnet' : join(git.home, 'build');
    t.regex((await bare('sh', '-c', 'cd "$0" && echo *', kept)).stdout, /^command-\w+\n$/);

    const [noApache, noCompiler] = await Promise.all([
      bare(git.bin, 'run', starter),
      bare(git.bin, 'run', starter, ...set('backends.server=builtin', 'mechanism=relay')),
    ]);
    t.deepEqual([noApache.status, noCompiler.status], [3, 3]);
    t.regex(noApache.stderr, /Cannot find apache2.*apt-get install apache2-bin/);
    t.regex(noCompiler.stderr, /Cannot find cc.*apt-get install build-essential/);
    t.true(noCompiler.stderr.includes(join(git.home, 'scripts/setup.js')));
  },
);

test.serial("a simulated sweep with a user's policy gives the checkout's bytes", async (t) => {
  const cwd = newFolder('own-policy');
  for (const name of ['own-policy.yaml', 'sticky.ts']) cpSync(example(tarball, name), join(cwd, name));
  const [expected, ...installed] = await Promise.all(
    [BIN, tarball.bin, git.bin].map((bin, index) =>
      outputOf([bin, 'run', 'own-policy.yaml', '--json', '--out', `out${index}`], cwd),
    ),
  );
  t.is(JSON.parse(expected).points.length, 3);
  t.deepEqual(installed, [expected, expected]);
});

for (const [name, install] of Object.entries({ tarball, 'git URL': git })) {
  const { bin, cwd, home } = install;

  test.serial(`from a ${name}, init points the editor at the schema`, async (t) => {
    await outputOf([bin, 'init'], cwd);
    const file = join(cwd, 'topology.yaml');
    const [, schema] = /^# yaml-language-server: \$schema=(\S+)\n/.exec(readFileSync(file, 'utf8'));
    t.is(
      realpathSync(fileURLToPath(new URL(schema, pathToFileURL(file)))),
      realpathSync(join(home, 'topology.schema.json')),
    );
  });

  test.serial(
    `from a ${name}, the first emulated run builds the native parts, and ends without canvas`,
    async (t) => {
      t.false(readdirSync(join(home, 'build')).some((name) => name.startsWith('nodes-')));
      const settings = set(
        'sweep=null',
        'policy={module: ./sticky.ts}',
        'repeat=1',
        'workload={zipf: {files: 20}, requests: 300}',
      );
      const { status, stdout, stderr } = await run(
        [
          bin,
          'run',
          example(install, 'own-policy.yaml'),
          '--engine',
          'emulate',
          '--json',
          '--out',
          'out',
          ...settings,
        ],
        cwd,
      );
      t.is(status, 0, stderr);
      t.like(JSON.parse(stdout).points[0], { engine: 'emulate', requests: 300, errors: 0, corrupt: 0 });
      t.regex(stderr, /Cannot draw figures.* To build it: node .*setup\.js'? --figures/);
      t.true(existsSync(join(cwd, 'out/report.html')));
    },
  );
}

test.serial('doctor finds only canvas and pcap amiss, and its command mends the first', async (t) => {
  const { checks } = JSON.parse((await run([git.bin, 'doctor', '--json'], git.cwd)).stdout);
  const failed = checks.filter(({ ok, optional, name }) => ok === false && (!optional || name === 'Monitor'));
  t.deepEqual(
    failed.map(({ name }) => name),
    ['Figures', 'Monitor'],
  );

  // Its install script copies the checkout's binary, in place of compiling for a minute.
  const manifest = join(git.home, 'node_modules/canvas/package.json');
  const scripts = { install: `cp -R '${join(PROJECT, 'node_modules/canvas/build')}' .` };
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), scripts }));
  await outputOf(['sh', '-c', failed[0].detail.split('To build it: ')[1]], git.cwd);
  await outputOf([git.bin, 'report', 'out'], git.cwd);
  t.true(readdirSync(join(git.cwd, 'out/figures')).some((file) => file.endsWith('.png')));
});

const [, STUDY] = /```ts\n([^]*?)```/.exec(readFileSync(join(PROJECT, 'docs/library.md'), 'utf8'));
const SHORT_STUDY = STUDY.replace("preset: 'forth'", 'zipf: {}, requests: 500');

for (const [name, { cwd }] of Object.entries({ tarball, 'link to the checkout': linked })) {
  test.serial(`from a ${name}, the manual's program runs under node and tsx`, async (t) => {
    const names = "import * as all from 'batonnet'; console.log(Object.keys(all).join());";
    const study = (folder) => SHORT_STUDY.replace("'study'", `'${folder}'`);
    writeFileSync(join(cwd, 'study.mjs'), study('by-node') + names);
    writeFileSync(join(cwd, 'study.mts'), study('by-tsx') + names);
    // This one is CommonJS, since the project has no "type".
    writeFileSync(
      join(cwd, 'names.ts'),
      "import { buildExperiment } from 'batonnet'; console.log(buildExperiment({}).name);",
    );
    const [byNode, byTsx, byRequire] = await Promise.all([
      outputOf([process.execPath, 'study.mjs'], cwd),
      outputOf([tool('tsx'), 'study.mts'], cwd),
      outputOf([tool('tsx'), 'names.ts'], cwd),
    ]);
    t.regex(byNode, new RegExp(`^wrr [\\d.]+\nlard-r [\\d.]+\n${Object.keys(sources).join()}\n$`));
    t.is(byTsx, byNode);
    t.is(byRequire, 'experiment\n');
  });

  test.serial(`from a ${name}, a strict compiler finds a wrong key and nothing else`, async (t) => {
    writeFileSync(join(cwd, 'right.mts'), STUDY);
    cpSync(example(tarball, 'sticky.ts'), join(cwd, 'sticky.mts'));
    writeFileSync(join(cwd, 'wrong.mts'), STUDY.replace('workload:', 'worklaod:'));
    const check = (name, files, options) => {
      const compilerOptions = { strict: true, module: 'nodenext', types: [], outDir: name, ...options };
      writeFileSync(join(cwd, `${name}.json`), JSON.stringify({ compilerOptions, files }));
      return run([tool('tsc'), '--project', `${name}.json`], cwd);
    };
    const outputs = await Promise.all([
      check('usual', ['right.mts', 'sticky.mts', 'wrong.mts'], { skipLibCheck: true }),
      check('strictest', ['right.mts', 'wrong.mts'], {
        target: 'es2022',
        noUncheckedIndexedAccess: true,
        exactOptionalPropertyTypes: true,
        erasableSyntaxOnly: true,
      }),
    ]);
    for (const { stdout } of outputs) t.regex(stdout, /^wrong\.mts\S+ error .*'worklaod'.*\n$/);
    t.deepEqual(readdirSync(join(cwd, 'usual')), ['right.mjs', 'sticky.mjs', 'wrong.mjs']);
  });
}
