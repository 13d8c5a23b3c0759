import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_DIR } from '../../emulator/machine/project.ts';

/** The commit of the last release. */
export const RELEASE = 'b3f2b40';

/** The folder of a checkout of the last release that has been set up. BATONNET_RELEASE_CHECKOUT may name one. */
export async function releaseCheckout(): Promise<string> {
  if (process.env.BATONNET_RELEASE_CHECKOUT) return process.env.BATONNET_RELEASE_CHECKOUT;
  // Not under this checkout, or it would find this one's packages.
  const folder = join(tmpdir(), `batonnet-${RELEASE}-${process.getuid()}`);
  const readyMark = join(folder, '.ready');
  if (existsSync(readyMark)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { mode: 0o700 });
  const archive = execFileSync('git', ['archive', RELEASE], { cwd: PROJECT_DIR, maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync(process.execPath, ['scripts/setup.js'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  writeFileSync(readyMark, '');
  return folder;
}
