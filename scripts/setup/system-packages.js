import { APT, findPackageManager } from './package-managers.js';
import { findProgram, runQuietly } from './programs.js';
import { say, sayFailure } from './progress.js';

/** Once sudo has refused, the user is not asked for a password again. */
let sudoRefused = false;
/** Those that could not be installed. They are tried, and named, only once. */
const givenUp = new Set();

/**
 * Installs the distribution's packages for some purposes, which are keys of `packagesFor` in package-managers.js.
 * Gives 'present' if none was missing, 'installed', 'lacking' if some still are, or 'unknown' if it cannot tell.
 */
export async function installSystemPackages(purposes) {
  if (process.platform !== 'linux') return 'unknown';
  const manager = findPackageManager();
  const wanted = [
    ...new Set(purposes.flatMap((purpose) => (manager ?? APT).packagesFor[purpose].split(' '))),
  ];
  if (manager === undefined) {
    say(`there is no apt or dnf here. Install the likes of these Debian packages: ${wanted.join(' ')}`);
    return 'unknown';
  }
  const missing = manager.missingOf(wanted);
  if (missing.length === 0) return 'present';
  const untried = missing.filter((name) => !givenUp.has(name));
  if (untried.length === 0) return 'lacking';

  const { why, output = '' } = await tryToInstall(manager, untried);
  const stillMissing = manager.missingOf(untried);
  if (stillMissing.length === 0) return untried.length === missing.length ? 'installed' : 'lacking';
  for (const name of stillMissing) givenUp.add(name);
  sayFailure(
    output,
    `${why}. Set-up goes on with what can work without them. To get them, run this as root or ask an administrator to:\n` +
      `  ${manager.byHand} ${stillMissing.join(' ')}`,
  );
  return 'lacking';
}

/** Gives what to tell the user if packages are still missing afterwards. */
async function tryToInstall(manager, names) {
  const needsSudo = process.getuid() !== 0;
  const needRoot = `some ${manager.family} packages are missing, and installing them needs root`;
  if (needsSudo && !findProgram('sudo')) return { why: `${needRoot}, but there is no sudo` };
  if (sudoRefused) return { why: needRoot };

  say(`installing ${manager.family} packages${needsSudo ? ', with sudo' : ''}: ${names.join(' ')}`);
  // sudo keeps standard error, for its prompt and its complaints. The empty line tells us that it has let us in.
  const command = ['sh', '-c', `exec 2>&1; echo; ${manager.script}`, 'sh', ...names];
  const { output } = await runQuietly(needsSudo ? ['sudo', ...command] : command, {
    mayPrompt: needsSudo,
    progressOf: manager.progressOf,
  });
  sudoRefused = output === '';
  if (sudoRefused) return { why: `${needRoot}, but sudo refused` };
  return {
    why: 'some packages could not be installed, for the reason above',
    output: manager.withoutProgress(output).trimStart(),
  };
}
