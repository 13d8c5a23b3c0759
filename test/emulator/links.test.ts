import test from 'ava';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { netemCommands } from '../../emulator/links/netem.ts';
import { FILE_HEADER_BYTES, framesIn } from '../../nodes/protocol/pcap.ts';
import { CACHE_REPLY_HEAD_BYTES, REQUEST_BYTES } from '../../simulator/network/http-sizes.ts';
import { namedServers } from '../../topologies/parts/servers.ts';
import { batonnet, execOn, folderWith, runTopology } from '../support/cli.ts';

// How closely links keep their rate and delay is a benchmark. These tests hold however slow the machine is.
// They use whichever shaper this kernel gives. Those in test/system/netem measure both.

const withLink = (link, more = {}) => ({ clients: { count: 1, link }, backends: { count: 1 }, ...more });
const ping = (count, ...more) => [
  'ping',
  '-n',
  '-c',
  String(count),
  '-i',
  '0.002',
  '-W',
  '2',
  ...more,
  'frontend',
];
const receivedIn = (stdout) => Number(/(\d+) received/.exec(stdout)[1]);

test.serial('no packet beats the delay, which slowdown multiplies', async (t) => {
  const { stdout } = await execOn(withLink({ delay: '10ms' }, { slowdown: 3 }), 'client1', ping(5));
  t.is(receivedIn(stdout), 5);
  t.true(Number(/mdev = ([\d.]+)/.exec(stdout)[1]) >= 60);
});

test.serial('jitter keeps packets in order', async (t) => {
  const { stdout } = await execOn(
    withLink({ delay: '20ms', jitter: '15ms' }),
    'client1',
    ping(50, '-l', '20'),
  );
  const order = [...stdout.matchAll(/icmp_seq=(\d+)/g)].map((match) => Number(match[1]));
  t.true(order.length >= 20);
  t.deepEqual(
    order,
    Array.from(order, (_, index) => index + 1),
  );
});

test.serial('loss holds in each direction', async (t) => {
  const received = receivedIn((await execOn(withLink({ loss: '30%' }), 'client1', ping(400))).stdout);
  // 0.7 × 0.7 of 400 is 196, with a standard deviation of 10. Loss in one direction would leave 280.
  t.true(received > 145 && received < 245, `${received} came back`);
});

test.serial('the report names the shaper', async (t) => {
  const workload = { zipf: { files: 1, size: '1KB' }, requests: 10 };
  const sweep = { 'clients.link': [null, {}, { rate: '1Gbit' }, { delay: '1ms' }] };
  const { points, environment } = await runTopology(
    withLink(undefined, { hardware: 'native', workload, sweep }),
  );
  t.regex(points.map(({ shaper }) => shaper).join(' '), /^none none (netem|tbf\+delay-line) \1$/);
  t.is(environment.shaper, points[2].shaper);
});

test.serial('a shaper that is asked for and cannot work stops the run', async (t) => {
  const cwd = folderWith({ 'a.yaml': withLink({ rate: '1Mbit' }), 'bin/tc': '#!/bin/sh\nexit 1\n' });
  chmodSync(join(cwd, 'bin/tc'), 0o755);
  const execWith = (BATONNET_SHAPER) =>
    batonnet(['exec', 'a.yaml', 'client1', '--', 'echo', 'ran'], {
      cwd,
      env: { ...process.env, BATONNET_SHAPER, PATH: `${cwd}/bin:${process.env.PATH}` },
    });
  const [lacked, misspelt, any] = await Promise.all(['netem', 'tbf', ''].map(execWith));
  t.like(lacked, { status: 3, stdout: '' });
  t.regex(lacked.stderr, /asks for netem.*modprobe -a sch_netem/);
  t.like(misspelt, { status: 2, stdout: '' });
  t.regex(misspelt.stderr, /Write netem or delay-line/);
  t.like(any, { status: 0, stdout: 'ran\n' });
});

test('netem refuses a jitter or a delay that the kernel would cut short', (t) => {
  const nicWith = (delayMs, jitterMs) => ({
    address: 'a',
    link: { delayMs, jitterMs, loss: 0, queuePackets: 9 },
  });
  t.regex(netemCommands(nicWith(500, 500), 4).join(), /delay 2000000us 2000000us/);
  t.throws(() => netemCommands(nicWith(500, 500), 5), { message: /at most 2147ms of jitter/ });
  t.throws(() => netemCommands(nicWith(10_000, 0), 30), { message: /of delay.*BATONNET_SHAPER=delay-line/ });
});

/** The frames that a NIC sees while one file of 1 KB is fetched. */
async function framesAt(nic, topology) {
  const workload = { zipf: { files: 1, size: '1KB' }, requests: 1 };
  const out = join(folderWith(), 'out');
  await runTopology({ ...withLink(), slowdown: 1, workload, capture: nic, ...topology }, {}, ['--out', out]);
  return framesIn(readFileSync(join(out, `captures/${nic}.pcap`)).subarray(FILE_HEADER_BYTES));
}

test.serial("a switch sends a back-end's forwarded packets to no other", async (t) => {
  // With a SAN, a back-end's internal NIC never sends, so its switch could not learn where it is.
  const topology = { policy: 'rr', communication: 'fast', backends: { count: 2 } };
  const [served, other] = await Promise.all([1, 2].map((n) => framesAt(`backend${n}-internal`, topology)));
  t.true(served.length > 0);
  t.is(other.length, 0);
});

const WRITERS = { ...namedServers, cache: { replyHeadBytes: CACHE_REPLY_HEAD_BYTES } };
for (const [writer, { replyHeadBytes }] of Object.entries(WRITERS)) {
  test.serial(
    `the simulator knows the size of a request to ${writer}, and of its reply's head`,
    async (t) => {
      const isCache = writer === 'cache';
      const frames = await framesAt(
        'client1',
        isCache
          ? { architecture: 'caches', policy: 'standalone' }
          : { backends: { count: 1, server: writer } },
      );
      const headBytes = (start) => {
        const text = frames
          .map(({ bytes }) => bytes.toString('latin1'))
          .find((frame) => frame.includes(start));
        return text.indexOf('\r\n\r\n', text.indexOf(start)) + 4 - text.indexOf(start);
      };
      t.is(headBytes('GET '), REQUEST_BYTES[isCache ? 'toCache' : 'toServer']);
      // A server's name and version differ between distributions.
      t.true(Math.abs(headBytes('HTTP/1.1 200') - replyHeadBytes) <= 15);
    },
  );
}
