import type { Processes } from '../../../topologies/topology.ts';
import { ECHO_URL, SERVED_BY_HEADER, TARGET_URL_PREFIX } from '../../protocol/layout.ts';
import type { SiteDirs } from '../../protocol/site-dirs.ts';
import { type ApacheInstall, loadModules } from './apache-install.ts';
import { MEDIA_TYPES } from './site.ts';
import { FIRST_PORT, type Timeouts } from './stock-server.ts';

export interface ApacheSettings extends Timeouts {
  install: ApacheInstall;
  name: string;
  /** For its configuration, its log and its lock files. */
  folder: string;
  site: SiteDirs;
  /** One process with so many threads, or prefork. */
  workers: number | Processes;
  accessLog: string | undefined;
}

/** No text of the user's is in it: a docroot is mounted at a path that we choose. */
export function apacheConfig({
  install,
  name,
  folder,
  site,
  workers,
  accessLog,
  ...limits
}: ApacheSettings): string {
  const isThreaded = typeof workers === 'number';
  return `
${loadModules(install, isThreaded ? 'mpm_worker' : 'mpm_prefork')}
ServerName ${name}
ServerRoot ${folder}
DefaultRuntimeDir ${folder}
PidFile pid
ErrorLog error.log
${accessLog ? `CustomLog ${accessLog} "%h %l %u %t \\"%r\\" %>s %b"` : ''}
# A placeholder: the preload library swaps this socket for one to the node agent.
Listen 127.0.0.1:${FIRST_PORT}
AcceptFilter http none

${isThreaded ? threadLines(workers) : preforkLines(workers)}
Timeout ${limits.timeoutSeconds}
KeepAliveTimeout ${limits.keepAliveSeconds}
MaxKeepAliveRequests 0
EnableSendfile On
EnableMMAP Off

DocumentRoot ${site.docroot}
Alias ${TARGET_URL_PREFIX} ${site.targets}
# Otherwise Apache opens .htaccess files too, and each would be charged to the modelled hardware.
<Directory />
  AllowOverride None
</Directory>
<Location ${ECHO_URL}>
  SetHandler reflector
</Location>
TypesConfig /dev/null
${Object.entries(MEDIA_TYPES)
  .map(([type, endings]) => `AddType ${type} ${endings}`)
  .join('\n')}
Header always set ${SERVED_BY_HEADER} ${name}
`;
}

function threadLines(threads: number): string {
  return `ServerLimit 1
StartServers 1
ThreadLimit ${threads}
ThreadsPerChild ${threads}
MaxRequestWorkers ${threads}
ThreadStackSize 262144`;
}

function preforkLines({ start, minSpare, maxSpare, max }: Processes): string {
  return `ServerLimit ${max}
StartServers ${start}
MinSpareServers ${minSpare}
MaxSpareServers ${maxSpare}
MaxRequestWorkers ${max}`;
}
