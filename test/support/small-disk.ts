import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, folderWith, start } from './cli.ts';

/**
 * A folder with these files, whose `disk/` is a small file system of its own. It is mounted in a private namespace,
 * which ends with the test. The commands' temporary folder is `tmp/`, which is not on it.
 */
export async function smallDisk(t, files = {}) {
  const cwd = folderWith(files);
  for (const name of ['disk', 'tmp']) mkdirSync(join(cwd, name));
  const holder = spawn(
    'unshare',
    ['-rm', 'sh', '-c', 'mount -t tmpfs -o size=4m none disk && echo && read end'],
    { cwd },
  );
  t.teardown(() => holder.stdin.end());
  await once(holder.stdout, 'data');
  const path = (...names) => join(`/proc/${holder.pid}/root`, cwd, ...names);
  const launcher = [
    'nsenter',
    `-t${holder.pid}`,
    '-U',
    '-m',
    '--preserve-credentials',
    '-w',
    process.execPath,
    BIN,
  ];
  const free = () => rmSync(path('disk/filler'), { force: true });
  return {
    path,
    free,
    /** Fills it but for so many bytes. */
    leave(bytes) {
      free();
      const { bavail, bsize } = statfsSync(path('disk'));
      writeFileSync(path('disk/filler'), Buffer.alloc(bavail * bsize - bytes));
    },
    batonnet: (words, env) =>
      start(words.split(' '), { launcher, env: { ...process.env, TMPDIR: join(cwd, 'tmp'), ...env } }).done,
    /** The content of each file in a folder, or below it. */
    filesIn: (folder) =>
      Object.fromEntries(
        readdirSync(path(folder), { recursive: true })
          .filter((name) => name !== 'filler' && statSync(path(folder, name)).isFile())
          .sort()
          .map((name) => [name, readFileSync(path(folder, name), 'latin1')]),
      ),
  };
}
