import { existsSync } from 'node:fs';
import { join } from 'node:path';

export const APACHE_MODULES = ['authz_core', 'alias', 'dir', 'mime', 'headers', 'reflector'];

const PROGRAM = '/usr/sbin/apache2';
const MODULES_DIR = '/usr/lib/apache2/modules';

/** Where Debian's and Ubuntu's package apache2-bin puts Apache. */
export const apacheInstall = {
  program: PROGRAM,
  moduleFile: (name: string): string => join(MODULES_DIR, `mod_${name}.so`),
  isComplete: (): boolean =>
    [PROGRAM, ...['mpm_worker', 'mpm_prefork', ...APACHE_MODULES].map(apacheInstall.moduleFile)].every(
      existsSync,
    ),
};
