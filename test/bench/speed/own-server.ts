import { join } from 'node:path';
import { TOOLS_DIR } from '../../../emulator/machine/project.ts';
import { findExtra } from '../../../nodes/host/extras.ts';
import { folderWith } from '../../support/cli.ts';
import { median, report } from '../support.ts';
import { loadWithWrk, SIZES, withClusters } from './front-ends.ts';

const [TURNS, SECONDS, WARMUP_SECONDS] = [5, 2, 10];

/** What the hop through the node agent costs: one nginx is given each socket, and the other is run as `backends.command`. */
export async function ownServer() {
  const { path, env } = findExtra('nginx', TOOLS_DIR);
  const script = `dir=/run/batonnet/$BACKEND; mkdir -p $dir
    cat > $dir/nginx.conf <<END
      daemon off; master_process off; user root; pid nginx.pid; error_log stderr; events {}
      http {
        access_log off; sendfile on; keepalive_requests 1000000000;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path temp;`).join(' ')}
        server { listen $PORT; root $DOCROOT; }
      }\nEND
    LD_LIBRARY_PATH=${env.LD_LIBRARY_PATH ?? ''} exec ${path} -e stderr -p $dir -c $dir/nginx.conf`;
  const command = `sh ${join(folderWith({ 'nginx.sh': script }), 'nginx.sh')}`;
  const ways = Object.entries({ given: { server: 'nginx' }, own: { command } });
  const rows = [];
  await withClusters(
    ways.map(([name, backends]) => [name, { policy: 'rr', backends }]),
    async (clusters) => {
      for (const cluster of Object.values(clusters)) await loadWithWrk(cluster, '8KB', WARMUP_SECONDS);
      for (const size of Object.keys(SIZES)) {
        const turns = [];
        for (let turn = 0; turn < TURNS; turn++)
          turns.push({
            given: await loadWithWrk(clusters.given, size, SECONDS),
            own: await loadWithWrk(clusters.own, size, SECONDS),
          });
        const backendMs = (name) =>
          median(turns.map((turn) => turn[name].agentsMs + turn[name].serverMs)).toFixed(3);
        rows.push([
          size,
          median(turns.map(({ given, own }) => own.rate / given.rate)).toFixed(2),
          backendMs('given'),
          backendMs('own'),
          '–',
        ]);
      }
    },
  );
  report(
    `nginx as backends.command, against server: nginx, by handoff: medians of ${TURNS} turns`,
    ['', 'times the rate', "back-end's CPU ms, server: nginx", 'as a command'],
    rows,
  );
}
