import { existsSync } from 'node:fs';
import { join } from 'node:path';

const MPMS = ['mpm_worker', 'mpm_prefork'] as const;
const MODULES = ['authz_core', 'alias', 'dir', 'mime', 'headers', 'reflector'];

export interface ApacheInstall {
  program: string;
  modulesDir: string;
  /** All that we load, besides an MPM. */
  modules: string[];
}

/** Where distributions put Apache. */
const INSTALLS: ApacheInstall[] = [
  // Debian's and Ubuntu's package apache2-bin.
  { program: '/usr/sbin/apache2', modulesDir: '/usr/lib/apache2/modules', modules: MODULES },
  // Fedora's and RHEL's httpd, which has less built in.
  {
    program: '/usr/sbin/httpd',
    modulesDir: '/usr/lib64/httpd/modules',
    modules: [...MODULES, 'unixd', 'log_config'],
  },
];

/** The first that is complete. */
export function findApache(): ApacheInstall | undefined {
  return INSTALLS.find((install) =>
    [install.program, ...[...MPMS, ...install.modules].map((name) => moduleFile(install, name))].every(
      existsSync,
    ),
  );
}

/** The lines of Apache's configuration that load its modules. */
export function loadModules(install: ApacheInstall, mpm: (typeof MPMS)[number]): string {
  return [mpm, ...install.modules]
    .map((name) => `LoadModule ${name}_module ${moduleFile(install, name)}`)
    .join('\n');
}

function moduleFile({ modulesDir }: ApacheInstall, name: string): string {
  return join(modulesDir, `mod_${name}.so`);
}
