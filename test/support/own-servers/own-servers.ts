import { randomBytes } from 'node:crypto';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { batonnet, folderWith } from '../cli.ts';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const NODE_SERVER = `'${process.execPath}' '${here('server.mjs')}'`;
export const PYTHON_SERVER = `python3 '${here('server.py')}'`;
/** Debian's busybox-static. It closes its connection after each reply. */
export const BUSYBOX = '/bin/busybox';
export const BUSYBOX_ARGUMENTS = 'httpd -f -p $PORT -h $DOCROOT';

const SIZES = [0, 1, 1448, 70_000, 1_500_000, 2_500_000];
const UPLOAD_BYTES = 6000;
/** BusyBox takes a POST only through such a script. */
const ECHO_CGI = `#!/bin/sh
printf 'HTTP/1.1 200 OK\\r\\nContent-Length: %s\\r\\n\\r\\n' "$CONTENT_LENGTH"
exec head -c "$CONTENT_LENGTH"
`;

/** One curl gets random files and posts one, over a lossy link. Asserts that it all came intact, on one connection, and past the front-end. */
export async function assertHandsOffTo(t, server, flags = []) {
  const cwd = folderWith({
    ...Object.fromEntries(SIZES.map((size) => [`site/${size}.bin`, randomBytes(size)])),
    'site/cgi-bin/echo': ECHO_CGI,
    upload: randomBytes(UPLOAD_BYTES),
    'a.yaml': {
      clients: { count: 1, link: { delay: '2ms', loss: '1%' } },
      backends: { count: 2, docroot: 'site', ...server },
    },
  });
  chmodSync(join(cwd, 'site/cgi-bin/echo'), 0o755);
  const each = `-sSf -m 100 -w '%{stderr}%{num_connects} %header{x-served-by}\\n'`;
  const gets = SIZES.map((size) => `${each} -o ${size}.got cluster/${size}.bin`);
  const post = `${each} -o upload.got --data-binary @upload cluster/cgi-bin/echo`;
  const curl = `curl ${[...gets.slice(0, 3), post, ...gets.slice(3)].join(' --next ')}`;
  const command = ['exec', 'a.yaml', 'client1', '--json', ...flags, '--', 'sh', '-c', curl];
  const { status, stdout, stderr } = await batonnet(command, { cwd });
  t.is(status, 0, stderr);
  const isSame = (got, sent) => readFileSync(join(cwd, got)).equals(readFileSync(join(cwd, sent)));
  t.true(SIZES.every((size) => isSame(`${size}.got`, `site/${size}.bin`)) && isSame('upload.got', 'upload'));
  t.regex(stderr, /^1 (backend\d)\n(0 \1\n){6}/m);
  const frontend = JSON.parse(stdout).hosts.find(({ name }) => name === 'frontend');
  const { externalRxBytes, externalTxBytes, internalRxBytes, internalTxBytes } = frontend;
  const share =
    (externalRxBytes + externalTxBytes + internalRxBytes + internalTxBytes) / SIZES.reduce((a, b) => a + b);
  t.log(`The front-end's NICs carried ${(100 * share).toFixed(1)}% of the replies' bytes.`);
  t.true(share > 0 && share < 0.05);
}
