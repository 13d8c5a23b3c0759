import { stringify } from 'csv-stringify/sync';

// Writes requests as each server would. A request is { second, client, method, id, url, status, size }.

const iso = ({ second }) => new Date(1000 * second).toISOString();
const line = ({ method, url }, protocol = ' HTTP/1.1') => `${method} ${url}${protocol}`;
const address = ({ client }) => (client % 3 ? `192.0.2.${client}` : `2001:db8::${client}`);
const withPort = (r) =>
  r.client % 3 ? `${address(r)}:${r.size % 60000}` : `[${address(r)}]:${r.size % 60000}`;
const escaped = (text) => text.replace(/["\\]/g, '\\$&');
const percent = (text) => text.replace(/[ "\\]/g, (char) => encodeURIComponent(char));
const stemAndQuery = ({ url }) => [...percent(url).split('?'), '-'].slice(0, 2);

/** In a zone that depends on the request. */
function clfTime({ second }, hours = (second % 5) - 2) {
  const [, day, month, year, clock] = new Date(1000 * (second + 3600 * hours)).toUTCString().split(' ');
  return `${day}/${month}/${year}:${clock} ${hours < 0 ? '-' : '+'}0${Math.abs(hours)}00`;
}

const lines =
  (write, ...head) =>
  (requests) =>
    [...head, ...requests.map(write), ''].join('\n');
const common = (r) => `${address(r)} - - [${clfTime(r)}] "${escaped(line(r))}" ${r.status} ${r.size}`;
const combined = (r) => `${common(r)} "-" "Agent \\" 200 1 [x] \\"y"`;
const haproxy = (r) =>
  `${address(r)}:4711 [${clfTime(r, 0).slice(0, 20)}.000] web~ pool/s1 0/0/1/2/3 ${r.status} ${r.size} - - ---- ` +
  `1/1/0/0/0 0/0 {a b|} "${line(r).replaceAll('"', '#22')}"`;
const table = (delimiter, timeOf) => (requests) =>
  stringify(
    [
      ['Bytes', 'URL', 'Note', 'Client IP', 'Timestamp', 'Method', 'Status'],
      ...requests.map((r) => [
        r.size,
        r.url,
        r.id % 4 ? '' : 'two\nlines',
        address(r),
        timeOf(r),
        r.method,
        r.status,
      ]),
    ],
    { delimiter },
  );
const records =
  (length, write, header = Buffer.alloc(0)) =>
  (requests) =>
    Buffer.concat([header, ...requests.map((r) => withBytes(length, (bytes) => write(bytes, r)))]);

function withBytes(length, fill) {
  const bytes = Buffer.alloc(length);
  fill(bytes);
  return bytes;
}

function cacheRecord(bytes, r) {
  bytes.writeUInt32LE(r.second, 0);
  // Ids that differ only beyond what a double holds.
  bytes.writeBigUInt64LE(2n ** 63n + BigInt(r.id), 4);
  bytes.writeUInt32LE(r.size, 12);
  bytes.writeBigInt64LE(r.id % 2 ? -1n : 99n, bytes.length - 8);
}

const lcsHeader = (version) =>
  withBytes(8192, (bytes) => {
    for (const at of [0, 8184]) bytes.writeBigUInt64LE(0x123456789abcdef0n, at);
    bytes.writeUInt8(version, 8);
  });

/** `isOfCache`: it has no clients, methods or statuses. */
export const WRITERS = {
  common: { write: lines(common) },
  combined: { write: lines(combined) },
  'vhost-combined': { write: lines((r) => `www.example.org:443 ${combined(r)} 0.003`) },
  'combined in syslog': { write: lines((r) => `Mar  2 10:00:00 web1 nginx[8]: ${combined(r)}`) },
  'combined from Docker': {
    write: lines((r) => JSON.stringify({ log: `${combined(r)}\n`, stream: 'stdout' })),
  },
  'common of the EPA': {
    write: lines(
      (r) =>
        `${address(r)} [${iso(r).slice(8, 19).replace('T', ':')}] "${line(r, '')}" ${r.status} ${r.size}`,
    ),
  },
  'w3c of IIS': {
    write: lines(
      (r) =>
        [...iso(r).slice(0, 19).split('T'), r.method, ...stemAndQuery(r), address(r), r.status, r.size].join(
          ' ',
        ),
      '#Version: 1.0',
      '#Fields: date time cs-method cs-uri-stem cs-uri-query c-ip sc-status sc-bytes',
    ),
  },
  'w3c of CloudFront': {
    write: lines(
      (r) =>
        [
          ...iso(r).slice(0, 19).split('T'),
          r.size,
          address(r),
          r.method,
          'a.example',
          r.status,
          ...stemAndQuery(r),
        ].join('\t'),
      '#Fields: date time sc-bytes c-ip cs-method cs(Host) sc-status cs-uri-stem cs-uri-query',
    ),
  },
  squid: {
    write: lines(
      (r) =>
        `${r.second}.000     12 ${address(r)} TCP_HIT/${r.status} ${r.size} ${r.method} http://a.example${percent(r.url)} - HIER_NONE/- text/html`,
    ),
  },
  haproxy: { write: lines(haproxy) },
  'haproxy in Kubernetes': {
    write: lines((r) => `${iso(r)} stdout F <134>Mar  2 10:00:00 haproxy[1]: ${haproxy(r)}`),
  },
  aws: {
    write: lines(
      (r) =>
        `h2 ${iso(r)} app/a/1 ${withPort(r)} - -1 -1 -1 ${r.status} - 34 ${r.size} "${r.method} https://a.example:443${percent(r.url)} HTTP/2.0" "x" - -`,
    ),
  },
  envoy: {
    write: lines(
      (r) =>
        `[${iso(r)}] "${r.method} ${percent(r.url)} HTTP/2" ${r.status} - 7 ${r.size} 3 2 "${address(r)}" "a "b"" "id" "a.example" "10.0.0.5:80"`,
    ),
  },
  'envoy of Istio': {
    write: lines(
      (r) =>
        `[${iso(r)}] "${r.method} ${percent(r.url)} HTTP/1.1" ${r.status} UF,URX via_upstream - "-" 7 ${r.size} 3 - "-" "x" "id" "reviews:9080" ` +
        `"10.0.0.5:80" inbound|80|| 127.0.0.6:1 10.0.0.5:80 ${withPort(r)} - default`,
    ),
  },
  s3: {
    write: lines(
      (r) =>
        `0a1b pics [${clfTime(r)}] ${address(r)} - 3E5 REST.${r.method}.OBJECT k "${r.method} ${r.second % 2 ? '/pics' : ''}${percent(r.url)} HTTP/1.1" ${r.status} - 1 ${r.size} 9 8 "-" "x" -`,
    ),
  },
  zeek: {
    write: lines(
      (r) =>
        [r.second, address(r), '10.0.0.5', r.method, 'a.example', r.url, '(empty)', r.size, r.status].join(
          '\t',
        ),
      '#separator \\x09',
      '#fields\tts\tid.orig_h\tid.resp_h\tmethod\thost\turi\ttags\tresponse_body_len\tstatus_code',
    ),
  },
  'vhost-combined with fields all over': {
    write: lines(
      (r) =>
        `${address(r)} 443 - - [${clfTime(r)}] "www.example.org" [a b] "${escaped(line(r))}" 0.004 ${r.status} HIT ${r.size} "-" "x"`,
    ),
  },
  'json of Caddy': {
    write: lines((r) =>
      JSON.stringify({
        ...{ ts: r.second, logger: 'http.log.access.log0', bytes_read: 1, size: r.size, status: r.status },
        request: {
          remote_addr: withPort(r),
          method: r.method,
          host: 'a.example',
          uri: r.url,
          headers: { Size: ['3'] },
        },
      }),
    ),
  },
  'json of nginx': {
    write: lines((r) =>
      JSON.stringify({
        time_local: clfTime(r),
        remote_addr: address(r),
        request: line(r),
        status: `${r.status}`,
        body_bytes_sent: r.size,
      }),
    ),
  },
  csv: { write: table(',', iso) },
  'csv with semicolons': {
    write: table(';', (r) => iso(r).replace(/(\d+)-(\d+)-(\d+)T(.{8}).*/, '$3.$2.$1 $4')),
  },
  tsv: { write: table('\t', (r) => 1000 * r.second) },
  'custom of Apache': {
    options: { format: String.raw`LogFormat "%>s %{%Y-%m-%d %H:%M:%S}t \"%r\" %D %B %a" mine` },
    write: lines(
      (r) =>
        `${r.status} ${iso(r).slice(0, 19).replace('T', ' ')} "${escaped(line(r))}" 55 ${r.size} ${address(r)}`,
    ),
  },
  'custom of nginx': {
    options: {
      format: '$msec|$remote_addr|$upstream_addr $request_method $uri$is_args$args $status $body_bytes_sent',
    },
    write: lines(
      (r) => `${r.second}.000|${address(r)}|a:80, b:80 ${r.method} ${percent(r.url)} ${r.status} ${r.size}`,
    ),
  },
  worldcup98: {
    write: records(20, (bytes, r) => {
      [r.second, r.client, r.id, r.size].forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
      bytes.set([r.method === 'GET' ? 0 : 2, 0x40 | { 200: 2, 304: 13, 404: 19 }[r.status], 1, 97], 16);
    }),
  },
  webcachesim: { isOfCache: true, write: lines((r) => `${r.second} ${r.id} ${r.size}`) },
  'csv of libCacheSim': {
    isOfCache: true,
    write: lines((r) => `${r.second}, ${r.id}, ${r.size}, -1`, '# time, object, size, next_access_vtime'),
  },
  'oracle-general': { isOfCache: true, write: records(24, cacheRecord) },
  'lcs 1': { isOfCache: true, write: records(24, cacheRecord, lcsHeader(1)) },
  'lcs 3': { isOfCache: true, write: records(36, cacheRecord, lcsHeader(3)) },
};
