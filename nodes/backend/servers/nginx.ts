import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import { RequestReader, type Request } from '../../accept/request-reader.ts';
import { findExtra, versionOf } from '../../host/extras.ts';
import { fieldOf } from '../../http/head.ts';
import { acceptAll } from '../../io/listener.ts';
import { Stream } from '../../io/stream.ts';
import { endpoint, listenUnix, SOCK_STREAM } from '../../native/sockets.ts';
import { labelIn } from '../../protocol/label.ts';
import { REQUEST_HEADER, SERVED_BY_HEADER, TARGET_URL_PREFIX, WORK_DIR } from '../../protocol/layout.ts';
import { POOLED_IDLE_SECONDS, type Server, type ServerSetup, arrivalOnConnection } from './server.ts';
import { MEDIA_TYPES } from './site.ts';
import { accessLogOf, FIRST_PORT, PRELOADING, StockServer, timeoutsFor } from './stock-server.ts';

const ARRIVAL_PATHS = Object.values(ArrivalPath);
const GO_ON = Buffer.from('HTTP/1.1 204 No Content\r\n\r\n');
/** Each request that waits for the modelled hardware takes two. */
const MOST_CONNECTIONS = 16_384;
const NEVER = 1_000_000_000;
/** The first version with the flag -e and with keepalive_time. Ubuntu 22.04 has 1.18. */
const RECENT_VERSION = '1.19.10';

/**
 * An unmodified nginx. It has one thread, so an `open()` that waited would stop it. Instead it asks this process
 * about each document (auth_request), and is answered when the modelled hardware is done.
 */
export function startNginx(setup: ServerSetup): Server {
  const { context, machine } = setup;
  const { loop, name, toolsFolder } = context;
  const folder = `${WORK_DIR}/${name}`;
  mkdirSync(folder, { recursive: true });
  const nginx = findExtra('nginx', toolsFolder)!;
  const isRecent = versionOf(nginx, '-v').localeCompare(RECENT_VERSION, 'en', { numeric: true }) >= 0;
  writeFileSync(`${folder}/nginx.conf`, nginxConfig(setup, folder, isRecent));
  if (machine) {
    const gate = new RequestReader(loop, 1000 * POOLED_IDLE_SECONDS, (request) =>
      awaitHardware(request, setup),
    );
    acceptAll(loop, listenUnix(`${folder}/gate`, SOCK_STREAM), (fd) =>
      gate.awaitRequest(new Stream(loop, fd)),
    );
  }
  const command = [
    nginx.path,
    ...(isRecent ? ['-e', 'stderr'] : []),
    '-p',
    folder,
    '-c',
    `${folder}/nginx.conf`,
  ];
  return new StockServer(
    setup,
    { label: 'nginx', command, env: { ...nginx.env, ...PRELOADING } },
    { ports: ARRIVAL_PATHS.length, borrowsSockets: false },
  );
}

function awaitHardware(
  { head, stream, requestReader }: Request,
  { context, machine, site, lateness }: ServerSetup,
): void {
  const letGo = (): void => {
    stream.write(GO_ON);
    if (!stream.closed) requestReader.awaitRequest(stream);
  };
  const path = Buffer.from(fieldOf(head, 'x-document') ?? '', 'latin1').toString();
  const sizeBytes = sizeOfFile(path);
  if (sizeBytes === undefined) return letGo();
  const [arrival, ordinal] = fieldOf(head, 'x-arrival')!.split(' ').map(Number);
  const [, address, port] = /^([\d.]+) (\d+)$/.exec(fieldOf(head, 'x-peer') ?? '') ?? [];
  machine!.serve(
    {
      index: labelIn(head).index,
      target: site.targetAt(path),
      sizeBytes,
      from: address ? endpoint(address, Number(port)) : undefined,
      arrival: arrivalOnConnection(arrival as ArrivalPath, ordinal > 1, context.topology),
    },
    lateness.task(letGo),
  );
}

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined; // nginx finds that out too, and answers
  }
}

/** No text of the user's is in it. */
function nginxConfig({ context, site, machine }: ServerSetup, folder: string, isRecent: boolean): string {
  const { timeoutSeconds, keepAliveSeconds } = timeoutsFor(context);
  const gated = machine ? 'set $document $request_filename; auth_request /_gate;' : '';
  const serverFor = (arrival: ArrivalPath): string => `
  server {
    listen 127.0.0.1:${FIRST_PORT + arrival};
    root ${site.docroot};
    # A decoded line break would end the header that names the document.
    if ($uri ~ "[\\r\\n]") { return 400; }
    location / { ${gated} }
    location ${TARGET_URL_PREFIX} { alias ${site.targets}; ${gated} }
    location = /_gate {
      internal;
      proxy_pass http://gate;
      proxy_set_header X-Document ${machine ? '$document' : '""'};
      proxy_set_header X-Arrival "${arrival} $connection_requests";
      ${context.topology.records ? 'proxy_set_header X-Peer "$remote_addr $remote_port";' : ''}
      proxy_set_header ${REQUEST_HEADER} $http_${REQUEST_HEADER.toLowerCase().replaceAll('-', '_')};
      proxy_set_header Connection "";
      proxy_set_header Content-Length "";
    }
  }`;
  return `
daemon off;
master_process off;
user root;
pid nginx.pid;
error_log stderr;
events { worker_connections ${MOST_CONNECTIONS}; }
http {
  access_log ${accessLogOf(context) ?? 'off'};
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${folder}/temp;`).join(' ')}
  types { ${Object.entries(MEDIA_TYPES)
    .map((pair) => `${pair.join(' ')};`)
    .join(' ')} }
  default_type application/octet-stream;
  sendfile on;
  absolute_redirect off;
  send_timeout ${timeoutSeconds};
  client_header_timeout ${timeoutSeconds};
  keepalive_timeout ${keepAliveSeconds};
  ${isRecent ? `keepalive_time ${POOLED_IDLE_SECONDS};` : ''}
  keepalive_requests ${NEVER};
  add_header ${SERVED_BY_HEADER} ${context.name} always;

  upstream gate { server unix:${folder}/gate max_fails=0; keepalive 256; keepalive_requests ${NEVER}; }
  proxy_http_version 1.1;
  proxy_pass_request_headers off;
  proxy_pass_request_body off;
  proxy_ignore_client_abort on;
  proxy_read_timeout ${POOLED_IDLE_SECONDS};
${ARRIVAL_PATHS.map(serverFor).join('')}
}
`;
}
