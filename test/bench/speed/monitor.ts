import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../../support/cli.ts';
import { get, inOrder, pcapOf, pcapRecord, Talk } from '../../support/packets.ts';
import { median, report, timedCommand } from '../support.ts';

const AT_ONCE = 1000;
const REQUEST = get().replace(
  '\r\n\r\n',
  '\r\nUser-Agent: Mozilla/5.0 (X11; Linux x86_64)\r\nAccept: */*\r\nAccept-Encoding: gzip\r\n\r\n',
);
const REPLY =
  'HTTP/1.1 200 OK\r\nDate: Thu, 01 Jan 2026 00:00:00 GMT\r\nServer: Apache\r\nContent-Type: text/html\r\nContent-Length: 1500\r\n\r\n';

/** One request on each connection, in ten packets: the most work that a packet can be. */
function captureOf(connections) {
  const file = join(folderWith({ 'a.pcap': pcapOf([]) }), 'a.pcap');
  for (let first = 0; first < connections; first += AT_ONCE) {
    const talks = Array.from({ length: AT_ONCE }, (_, n) =>
      new Talk({
        ms: first / 5 + n / 10,
        client: [`10.${(first / AT_ONCE) >> 8}.${(first / AT_ONCE) & 255}.${n & 127}`, 20000 + n],
      })
        .open()
        .ask(REQUEST)
        .answer(REPLY + 'x'.repeat(1000))
        .answer('x'.repeat(500))
        .say(0, 'A')
        .close(80),
    );
    appendFileSync(file, Buffer.concat(inOrder(talks).map((packet) => pcapRecord(packet))));
  }
  return file;
}

export async function monitor() {
  const rows = [];
  for (const connections of [100_000, 500_000]) {
    const [file, runs] = [captureOf(connections), []];
    for (let round = 0; round < 3; round++) {
      const startMs = performance.now();
      if (connections === 100_000)
        execFileSync('tshark', ['-r', file, '-q', '-z', 'http,stat'], { stdio: 'ignore' });
      runs.push({
        peerSeconds: (performance.now() - startMs) / 1000,
        ...(await timedCommand(['monitor', file, '--json'])),
      });
    }
    const { packets, responses } = JSON.parse(runs[0].stdout);
    const [seconds, peerSeconds, megabytes] = ['seconds', 'peerSeconds', 'megabytes'].map((key) =>
      median(runs.map((run) => run[key])),
    );
    const peer = connections === 100_000 ? (peerSeconds / seconds).toFixed(1) : '';
    rows.push([
      packets,
      Math.round(packets / seconds),
      peer,
      megabytes.toFixed(0),
      responses === connections && packets / seconds >= 300_000,
    ]);
  }
  report(
    'The monitor on a file, as a whole command: 300,000 packets a second',
    ['packets', 'a second', 'times tshark', 'MB'],
    rows,
  );
}
