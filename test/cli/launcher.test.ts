import test from 'ava';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize } from 'node:v8';
import { Script } from 'node:vm';
import { rehearse } from '../../cli/launcher/rehearse.ts';
import { batonnet, folderWith, PROJECT } from '../support/cli.ts';

const REAL = [
  'bin',
  ...['bundle.ts', 'inputs.ts', 'keep.ts', 'launch.cjs', 'node-version.cjs', 'start.ts'].map(
    (name) => `cli/launcher/${name}`,
  ),
  'common/errors.ts',
  'emulator/machine/old-builds.ts',
  'emulator/machine/project.ts',
  'reports/folder/make-folder.ts',
];
const MAIN = `import { word } from 'words';
interface Unused {
  lines: 'that the bundle lacks';
}
if (process.argv[2] === 'crash') throw new Error('outer', { cause: new Error('inner') });
console.log('one', word);
`;

/** The real launcher, in a project whose command is small. Its package `words` is in the folder above. */
function project() {
  const above = folderWith({
    'node_modules/words/package.json': '{}',
    'node_modules/words/index.js': "exports.word = 'red';",
    'copy/package.json': JSON.stringify({
      type: 'module',
      engines: { node: '>=20.0' },
      dependencies: { words: '*' },
    }),
    'copy/cli/main.ts': MAIN,
    'copy/cli/launcher/rehearse.ts': 'export async function rehearse() {}',
  });
  const home = join(above, 'copy');
  for (const name of REAL) fs.cpSync(join(PROJECT, name), join(home, name), { recursive: true });
  for (const name of ['tsx', 'esbuild'])
    fs.symlinkSync(join(PROJECT, 'node_modules', name), join(above, 'node_modules', name));
  const path = (name) => join(home, name);
  return {
    path,
    run: (...args) =>
      batonnet(args, {
        launcher: [process.execPath, path('bin/batonnet')],
        env: { ...process.env, XDG_CACHE_HOME: path('cache') },
      }),
    bundlesIn: (folder) => fs.readdirSync(path(folder)).map((name) => join(path(folder), name)),
    write(name, text) {
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(path(name), text);
    },
  };
}

test('commands that start together leave one bundle, which the next uses with its bytecode', async (t) => {
  const { run, bundlesIn } = project();
  for (const ended of await Promise.all([run(), run(), run()]))
    t.like(ended, { status: 0, stdout: 'one red\n', stderr: '' });
  const [bundle, ...others] = bundlesIn('build');
  t.deepEqual(others, []);
  const { ino } = fs.statSync(bundle);
  t.is((await run()).stdout, 'one red\n');
  t.is(fs.statSync(bundle).ino, ino);
  const { code, cachedData } = deserialize(fs.readFileSync(bundle));
  t.false(new Script(code, { cachedData }).cachedDataRejected);
});

test('a bundle that is out of date or cut short never runs', async (t) => {
  const { run, path, write, bundlesIn } = project();
  fs.utimesSync(path('cli/main.ts'), 1, 1);
  await run();
  write('cli/main.ts', MAIN.replace('one', 'two'));
  fs.utimesSync(path('cli/main.ts'), 1, 1);
  t.is((await run()).stdout, 'two red\n', 'an edit that keeps the size and the time');
  write('../node_modules/words/index.js', "exports.word = 'tan';");
  t.is((await run()).stdout, 'two tan\n', 'an edit of a package');
  write('node_modules/words/package.json', '{}');
  write('node_modules/words/index.js', "exports.word = 'blue';");
  t.is((await run()).stdout, 'two blue\n', 'a nearer copy of a package');
  fs.truncateSync(bundlesIn('build')[0], 1000);
  t.like(await run(), { stdout: 'two blue\n', stderr: '' });
});

test("the user's cache is the second place, and with neither the command warns and runs", async (t) => {
  const { run, path, write, bundlesIn } = project();
  // A file in a folder's place stops root too.
  for (const name of ['build', 'cache']) write(name, '');
  const { stdout, stderr } = await run();
  t.is(stdout, 'one red\n');
  t.regex(stderr, /^Warning: Every command will start slowly.*XDG_CACHE_HOME/);
  fs.rmSync(path('cache'));
  t.like(await run(), { stdout: 'one red\n', stderr: '' });
  t.is(bundlesIn('cache/batonnet').length, 1);
});

test('the rehearsal, whose failure the launcher would let pass, succeeds', (t) => t.notThrowsAsync(rehearse));

test("a crash's stack trace has the source's lines", async (t) => {
  const { status, stderr } = await project().run('crash');
  t.is(status, 1);
  t.regex(stderr, /outer\n.*copy\/cli\/main\.ts:5:40\b[^]*inner\n.*copy\/cli\/main\.ts:5:68\b/);
});
