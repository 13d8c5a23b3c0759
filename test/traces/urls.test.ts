import test from 'ava';
import { join } from 'node:path';
import { seededRandom } from '../../common/random.ts';
import { readLog } from '../../traces/log.ts';
import { urlOf } from '../../traces/workload.ts';
import { folderWith, logLine } from '../support/cli.ts';

/** Each request's host and path, in the order of the replay. */
async function urlsIn(...texts) {
  const folder = folderWith(Object.fromEntries(texts.map((text, at) => [`${at}.log`, text])));
  const { workload } = await readLog(
    texts.map((_, at) => join(folder, `${at}.log`)),
    {},
    { urls: true },
  );
  return [...workload.requests].map((target) => urlOf(workload, target)).map(({ host, path }) => host + path);
}
const jsonLine = (fields) => `${JSON.stringify({ status: 200, bytes: 5, ...fields })}\n`;

test('a URL stays with its target through ranking and the merging of rotated files', async (t) => {
  const at = (hour, url) => `${logLine(url, 5).replace(':06:', `:${hour}:`)}\n`;
  const urls = await urlsIn(
    at('08', '/c') + at('09', '/c'),
    at('01', '/a') + at('02', '/b?q') + at('03', '/c'),
  );
  t.deepEqual(urls, ['/a', '/b?q', '/c', '/c', '/c']);
});

test('a site becomes the host if it is a valid one, and only the escapes of the format are undone', async (t) => {
  const lines = [
    { url: '/a', vhost: 'One.example:8080' },
    { url: '/a', vhost: 'two.example\r\nX: y' },
    { url: 'https://user:secret@three.example?q' },
    { url: String.raw`/back\x41/snow☃` },
  ];
  t.deepEqual(await urlsIn(lines.map(jsonLine).join('')), [
    'one.example:8080/a',
    '/a',
    'three.example/?q',
    '/back%5Cx41/snow%E2%98%83',
  ]);
});

test('whatever bytes a URL has, what is sent is safe, and decodes to them', async (t) => {
  const random = seededRandom(1, 'urls');
  const paths = Array.from({ length: 500 }, (_, at) =>
    [...`/${at}/`]
      .map((letter) => letter.charCodeAt(0))
      .concat(
        // Not %, since an escape that a URL already has is kept.
        Array.from({ length: 12 }, () => Math.floor(256 * random())).filter((byte) => byte !== 0x25),
      ),
  );
  const logged = (bytes) =>
    `/${bytes
      .slice(1)
      .map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`)
      .join('')}`;
  const sent = await urlsIn(paths.map((bytes) => `${logLine(logged(bytes), 5)}\n`).join(''));
  t.deepEqual(
    sent.filter((url) => /[^!-~]|[#"\\<>]/.test(url)),
    [],
  );
  t.deepEqual(
    sent.map((url) => [...Buffer.from(unescape(url), 'latin1')]),
    paths,
  );
});
