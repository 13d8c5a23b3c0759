import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TOOL_PATH } from '../../../emulator/machine/tools.ts';
import { newFolder, run } from './installs.ts';

const NOBODY = 65534;
/** Apache, and the compiler proper. */
const HIDDEN = '/usr/sbin /usr/lib/apache2 /usr/lib/gcc /usr/libexec/gcc';
const KEPT = ['sh', 'id', 'unshare', 'nsenter', 'setpriv', 'taskset', 'mount', 'ip', 'bridge'];

/** Gives a function that runs a command as the user nobody, where there is no Apache and no compiler. */
export function bareMachine() {
  const [bin, home] = [newFolder('bare/bin'), newFolder('bare/home')];
  chmodSync(home, 0o777);
  // A copy, because nobody may not be allowed into Node's folder.
  cpSync(process.execPath, join(bin, 'node'));
  symlinkSync(join(dirname(process.execPath), '../include'), join(bin, '../include'));
  for (const name of KEPT) {
    const path = execFileSync('sh', ['-c', `command -v ${name}`], {
      env: { PATH: TOOL_PATH },
      encoding: 'utf8',
    });
    cpSync(path.trim(), join(bin, name), { dereference: true });
  }
  const [asRoot, asNobody] =
    process.getuid() === 0
      ? [[], `setpriv --reuid=${NOBODY} --regid=${NOBODY} --clear-groups`]
      : [['--map-root-user'], `unshare --map-user=${NOBODY} --map-group=${NOBODY}`];
  const script = `for folder in ${HIDDEN}; do [ ! -d $folder ] || mount -t tmpfs none $folder; done; exec ${asNobody} "$@"`;
  return (...command) =>
    run(['unshare', ...asRoot, '--mount', 'sh', '-ec', script, 'sh', ...command], home, {
      env: { PATH: bin, HOME: home, TMPDIR: home },
    });
}
