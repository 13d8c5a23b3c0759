// Unpacks Debian packages under build/, with those that they need and this machine lacks. Installing a server's
// package would start its service. This starts nothing, and needs no root.
//
//   node scripts/unpack.js FOLDER PACKAGE...
//   node scripts/unpack.js --extras            every server and proxy that set-up does not install
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, runQuietly } from './setup/programs.js';
import { say, sayFailure } from './setup/progress.js';
import { BAD_INPUT, HOST_LACKS, TOOLS_DIR } from './setup/project.js';

function fail(text, status = HOST_LACKS) {
  say(text);
  process.exit(status);
}

async function outputOf(command, cwd) {
  const { ok, output } = await runQuietly(command, { cwd, env: { ...process.env, LC_ALL: 'C' } });
  if (!ok) throw new Error(output);
  return output;
}

function newDraft() {
  try {
    mkdirSync(TOOLS_DIR, { recursive: true });
    return mkdtempSync(join(TOOLS_DIR, 'draft-'));
  } catch (error) {
    return fail(
      `cannot write to ${TOOLS_DIR} (${error.code}). Run this as the owner of that copy of Batonnet, or use a copy of your own.`,
    );
  }
}

async function unpack(name, packages) {
  if (existsSync(join(TOOLS_DIR, name))) return;
  if (!findProgram('apt-get')) {
    // An installed program of that name, such as Fedora's nginx, does as well.
    if (findProgram(name, ['/usr/sbin'])) return;
    fail(
      `only Debian and Ubuntu can unpack ${packages.join(' ')}. Install ${name} from this system's own packages: on Fedora, with "sudo dnf install".`,
    );
  }
  say(`unpacking Debian packages into build/tools/${name}: ${packages.join(' ')}`);
  const draft = newDraft();
  try {
    // Lists of its own, so that they are fresh and this machine's stay as they are.
    mkdirSync(join(draft, 'lists/partial'), { recursive: true });
    const ownLists = ['-o', `Dir::State::Lists=${draft}/lists`, '-o', `Dir::Cache=${draft}/lists`];
    const aptGet = (...args) => outputOf(['apt-get', ...ownLists, ...args], draft);
    await aptGet('update');
    const plan = await aptGet('install', '--simulate', '--no-install-recommends', ...packages);
    const lacking = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, lacked]) => lacked);
    await aptGet('download', ...new Set([...packages, ...lacking]));
    for (const file of readdirSync(draft).filter((entry) => entry.endsWith('.deb')))
      await outputOf(['dpkg-deb', '--extract', file, 'root'], draft);
    renameSync(join(draft, 'root'), join(TOOLS_DIR, name));
  } catch (error) {
    sayFailure(error.message, "could not unpack them. It needs Debian's or Ubuntu's package servers.");
    process.exitCode = HOST_LACKS;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

const [folder, ...packages] = process.argv.slice(2);
if (folder === '--extras') {
  const { EXTRA_PROGRAMS } = await import('./setup/extra-programs.js');
  for (const { command, debianPackage } of EXTRA_PROGRAMS)
    if (!process.exitCode) await unpack(command, [debianPackage]);
} else if (packages.length > 0) await unpack(folder, packages);
else fail('usage: node scripts/unpack.js FOLDER PACKAGE...', BAD_INPUT);
