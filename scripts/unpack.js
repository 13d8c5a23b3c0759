// Unpacks Debian packages under build/, with those that they need and this machine lacks. Installing a server's
// package would start its service. This starts nothing, and needs no root.
//
//   node scripts/unpack.js FOLDER PACKAGE...
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HOST_LACKS = 3;
const [name, ...packages] = process.argv.slice(2);
const tools = fileURLToPath(new URL('../build/tools', import.meta.url));

function outputOf(program, args, cwd) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  if (status !== 0) throw new Error(error?.message ?? stderr.trim());
  return stdout;
}

function newDraft() {
  try {
    mkdirSync(tools, { recursive: true });
    return mkdtempSync(join(tools, 'draft-'));
  } catch (error) {
    console.error(
      `setup: cannot write to ${tools} (${error.code}). Run this as the owner of that copy of Batonnet, or use a copy of your own.`,
    );
    process.exit(HOST_LACKS);
  }
}

if (!existsSync(join(tools, name))) {
  console.error(`setup: unpacking Debian packages into build/tools/${name}: ${packages.join(' ')}`);
  const draft = newDraft();
  try {
    // Lists of its own, so that they are fresh and this machine's stay as they are.
    mkdirSync(join(draft, 'lists/partial'), { recursive: true });
    const aptGet = (args, cwd) =>
      outputOf(
        'apt-get',
        ['-o', `Dir::State::Lists=${draft}/lists`, '-o', `Dir::Cache=${draft}/lists`, ...args],
        cwd,
      );
    aptGet(['update']);
    const plan = aptGet(['install', '--simulate', '--no-install-recommends', ...packages]);
    const lacking = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, lacked]) => lacked);
    aptGet(['download', ...new Set([...packages, ...lacking])], draft);
    for (const file of readdirSync(draft).filter((entry) => entry.endsWith('.deb')))
      outputOf('dpkg-deb', ['--extract', file, 'root'], draft);
    renameSync(join(draft, 'root'), join(tools, name));
  } catch (error) {
    console.error(
      `setup: ${error.message}\nsetup: could not unpack them. It needs Debian or Ubuntu, and their package servers.`,
    );
    process.exitCode = HOST_LACKS;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
