import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT, start } from '../../support/cli.ts';

// Real installs, outside the checkout. None builds canvas, which takes a minute where it cannot be downloaded.

/** Any user may enter it. */
export const OUTSIDE = mkdtempSync(join(tmpdir(), 'batonnet-package-'));
chmodSync(OUTSIDE, 0o755);
process.on('exit', () => rmSync(OUTSIDE, { recursive: true, force: true }));

export const run = (launcher, cwd, options = {}) => start([], { launcher, cwd, ...options }).done;

/** Throws if the command fails. */
export async function outputOf(command, cwd) {
  const { status, stdout, stderr } = await run(command, cwd);
  if (status !== 0) throw new Error(`${command.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export function newFolder(name, files = {}) {
  const folder = join(OUTSIDE, name);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  return folder;
}

const npmInstall = (args, cwd) =>
  outputOf(['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args], cwd);

/** ssh2 would compile an addon that Batonnet does not use. */
const newProject = (name) =>
  newFolder(name, { 'package.json': JSON.stringify({ allowScripts: { esbuild: true, ssh2: false } }) });

/** Into a project, with scripts, and with no canvas at all. */
export async function fromTarball() {
  const packed = await outputOf(['npm', 'pack', '--json', '--pack-destination', OUTSIDE], PROJECT);
  const [{ filename, files }] = JSON.parse(packed);
  const cwd = newProject('project');
  await npmInstall(['--omit=optional', join(OUTSIDE, filename)], cwd);
  const [bin, home] = ['.bin/batonnet', 'batonnet'].map((path) => join(cwd, 'node_modules', path));
  return { cwd, bin, home, files: files.map(({ path }) => path) };
}

/** Globally, without scripts, and under a path that a shell needs quotes for. */
export async function fromGit() {
  // A repository of its own, so that changes which are not yet committed are tested too.
  const repository = newFolder('repository');
  const listed = await outputOf(
    ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    PROJECT,
  );
  for (const file of listed.split('\0').filter((file) => file && existsSync(join(PROJECT, file))))
    cpSync(join(PROJECT, file), join(repository, file));
  const git = [
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.org',
    '-c',
    'commit.gpgSign=false',
  ];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'All']])
    await outputOf([...git, ...args], repository);

  const [prefix, cwd] = [newFolder('my prefix'), newFolder('elsewhere')];
  await npmInstall(['--global', '--prefix', prefix, '--ignore-scripts', `git+file://${repository}`], cwd);
  return { cwd, bin: join(prefix, 'bin/batonnet'), home: join(prefix, 'lib/node_modules/batonnet') };
}

/** A project with a link to the checkout. */
export async function fromFolder() {
  const cwd = newProject('linked');
  await npmInstall([PROJECT], cwd);
  return { cwd };
}
