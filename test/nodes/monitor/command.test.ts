import test from 'ava';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { seededRandom } from '../../../common/random.ts';
import { InputError } from '../../../index.ts';
import { readCapture } from '../../../nodes/monitor/packets/capture-file.ts';
import { loadLibpcap } from '../../../nodes/monitor/packets/libpcap.ts';
import { Monitor } from '../../../nodes/monitor/monitor.ts';
import { batonnet, folderWith, TEST_DATA } from '../../support/cli.ts';
import { lacksTestData, unless } from '../../support/lacks.ts';
import { countsOf, inOrder, LINKS, pcapngOf, pcapOf, reportOn, Talk } from '../../support/packets.ts';

const PACKETS = inOrder([
  new Talk().open().ask().answer(undefined, 40).close(),
  new Talk({ ms: 1500, client: ['2001:db8::7', 5000], server: ['2001:db8::1', 8123] })
    .open()
    .ask()
    .answer()
    .ask()
    .answer()
    .close(),
]);

async function read(path) {
  const monitor = new Monitor();
  const warnings = await readCapture(
    path,
    () => loadLibpcap('npm run setup'),
    (frame) => monitor.add(frame),
  );
  monitor.finish();
  return { ...monitor.report(), warnings };
}
const readBytes = (bytes) => read(join(folderWith({ capture: bytes }), 'capture'));

test('every kind of file and link gives the same counts and times', async (t) => {
  const files = {
    ...Object.fromEntries(Object.keys(LINKS).map((link) => [link, pcapOf(PACKETS, { link })])),
    bigEndian: pcapOf(PACKETS, { isBig: true }),
    nanoseconds: pcapOf(PACKETS, { ticks: 1e6 }),
    pcapng: pcapngOf(PACKETS),
    unlikeInterfaces: pcapngOf(PACKETS, ['ethernet', 'raw', 'cooked2']),
    compressed: gzipSync(pcapOf(PACKETS)),
  };
  for (const [kind, bytes] of Object.entries(files)) {
    const report = await readBytes(bytes);
    t.deepEqual([report.packets, ...countsOf(report), report.warnings], [PACKETS.length, 2, 3, 3, []], kind);
    t.like(report, { startedAt: '2026-01-01T00:00:00.000Z', series: [{ responseMs: { max: 40 } }] }, kind);
  }
});

test('a capture that is cut anywhere is read up to the cut, and damage is never a crash', async (t) => {
  const random = seededRandom(1, 'files');
  for (const whole of [pcapOf(PACKETS), pcapngOf(PACKETS), pcapngOf(PACKETS, ['ethernet', 'raw'])]) {
    const cut = await readBytes(whole.subarray(0, -3));
    t.is(cut.packets, PACKETS.length - 1);
    t.regex(cut.warnings[0], /cut or damaged after 17 packets/);
    for (let round = 0; round < 40; round++) {
      const bytes = Buffer.from(whole.subarray(0, round % 2 ? undefined : random() * whole.length));
      for (let count = 0; count < 5; count++) bytes[Math.floor(random() * bytes.length)] = 256 * random();
      await readBytes(bytes).catch((error) => t.true(error instanceof InputError, error.stack));
    }
  }
});

for (const [file, counts] of Object.entries({
  'http.pcap': [43, 2, 2, 2],
  'linux-cooked.pcap': [518, 1, 2, 2],
}))
  unless(lacksTestData(), test)(`${file} has the counts that tshark gives`, async (t) => {
    const report = await read(join(TEST_DATA, 'captures', file));
    t.deepEqual([report.packets, ...countsOf(report)], counts);
    t.true(report.states.every(({ state }) => state === 'running'));
  });

for (const file of ['proxy-protocol.pcap', 'tunnel.pcap'])
  unless(lacksTestData(), test)(`the command reads all of ${file}, with no flags`, async (t) => {
    const { stdout } = await batonnet(['monitor', join(TEST_DATA, 'misread', file), '--json']);
    const report = JSON.parse(stdout);
    t.deepEqual([...countsOf(report), report.warnings], [3, 5, 5, []]);
  });

test('the command prints JSON, writes a page, and runs the alert for each change but a good start', async (t) => {
  const talks = Array.from(
    { length: 30 },
    (_, n) => new Talk({ ms: 100 * n, client: ['192.0.2.7', 5000 + n] }),
  );
  talks.forEach((talk, n) =>
    n >= 10 && n < 20 ? talk.say(0, 'S').say(1, 'RA') : talk.open().ask().answer().close(),
  );
  const packets = inOrder([...talks, new Talk({ ms: 3100 }).open()]);
  const cwd = folderWith({ 'a b.pcap': pcapOf(packets) });
  const alert = 'echo "$BATONNET_STATE $BATONNET_CAUSE" | tee -a alerts; cat > last.json; exit 3';
  const { status, stdout } = await batonnet(
    ['monitor', 'a b.pcap', '--json', '--out', 'out', '--alert', alert],
    { cwd },
  );
  const report = JSON.parse(stdout);
  t.is(status, 0);
  t.deepEqual(report, { ...reportOn(packets), warnings: ['The alert command exited with status 3.'] });
  t.is(readFileSync(join(cwd, 'alerts'), 'utf8'), 'stopped restart\nrunning \n');
  t.deepEqual(JSON.parse(readFileSync(join(cwd, 'last.json'))), report.states[2]);
  t.regex(readFileSync(join(cwd, 'out/monitor.html'), 'utf8'), /stopped, by a restart/);
  t.true(existsSync(join(cwd, 'out/figures/capture-monitor-rates.png')));
});

test('bad input gets status 2 and its remedy', async (t) => {
  const cwd = folderWith({ 'a.log': 'GET / HTTP/1.0\n', 'a.pcap': pcapOf(PACKETS) });
  const cases = [
    [['a.log'], /a\.log is not a capture\. Give a pcap/],
    [['a.pcap', '--interval', '5'], /--interval: .*needs a unit/],
    [['a.pcap', '--server', 'example'], /Write an IP address/],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = await batonnet(['monitor', ...args], { cwd });
    t.deepEqual([status, stdout], [2, '']);
    t.regex(stderr, message);
  }
});
