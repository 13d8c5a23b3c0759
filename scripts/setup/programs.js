// Finding and running other programs.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { showProgress } from './progress.js';
import { PROJECT_DIR } from './project.js';

/** Its path, or undefined. `moreFolders` are searched after the PATH. */
export function findProgram(name, moreFolders = []) {
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), ...moreFolders];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export function succeeds(program, ...args) {
  return spawnSync(program, args, { cwd: PROJECT_DIR, stdio: 'ignore' }).status === 0;
}

/**
 * Runs a program with progress in place of its output, and gives `{ ok, output }`.
 * `progressOf(line)` may turn a line of output into a few words of progress.
 * With `mayPrompt`, standard error stays the user's, and nothing is drawn over it until standard output has a line.
 */
export function runQuietly([program, ...args], { progressOf, mayPrompt = false, ...spawnOptions } = {}) {
  const stdio = ['ignore', 'pipe', mayPrompt ? 'inherit' : 'pipe'];
  const child = spawn(program, args, { cwd: PROJECT_DIR, stdio, ...spawnOptions });
  let progress = mayPrompt ? undefined : showProgress();
  let output = '';
  for (const input of [child.stdout, child.stderr].filter(Boolean)) {
    createInterface({ input }).on('line', (line) => {
      output += `${line}\n`;
      progress ??= showProgress();
      const detail = progressOf?.(line);
      if (detail) progress.update(detail);
    });
  }
  child.on('error', (error) => {
    output +=
      error.code === 'ENOENT' ? `Cannot find ${program}. Install it, and try again.\n` : `${error.message}\n`;
  });
  return new Promise((resolve) =>
    child.on('close', (status) => {
      progress?.end();
      resolve({ ok: status === 0, output });
    }),
  );
}
