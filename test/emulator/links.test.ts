import test from 'ava';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { netem } from '../../emulator/links/netem.ts';
import { batonnet, execOn, folderWith, runTopology } from '../support/cli.ts';

// How closely links keep their rate and delay is a benchmark. These tests hold however slow the machine is.
// They use whichever shaper this kernel gives. Those in test/netem measure both.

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

test.serial('a full queue drops what does not fit', async (t) => {
  const burst = `
    const socket = require('dgram').createSocket('udp4');
    let left = 200;
    for (let i = 0; i < 200; i++) socket.send(Buffer.alloc(1472), 9, '10.1.0.2', () => --left || socket.close());`;
  const command = ['sh', '-c', '"$0" -e "$1"; tc -s qdisc show dev eth0', process.execPath, burst];
  const { stdout } = await execOn(withLink({ rate: '16kbit', queue: 5 }), 'client1', command);
  t.regex(stdout, /tbf .* rate 16Kbit/);
  const [, dropped, queued] = /dropped (\d+)[^]*backlog \S+ (\d+)p/.exec(stdout).map(Number);
  t.true(dropped > 150 && queued <= 5, stdout);
});

test.serial('the report names the shaper', async (t) => {
  const workload = { zipf: { files: 1, size: '1KB' }, requests: 10 };
  const sweep = { 'clients.link': [null, { rate: '1Gbit' }, { delay: '1ms' }] };
  const { points, environment } = await runTopology(
    withLink(undefined, { hardware: 'native', workload, sweep }),
  );
  t.regex(points.map(({ shaper }) => shaper).join(' '), /^none tbf (netem|tbf\+delay-line)$/);
  t.is(environment.shaper, `tbf, ${points[2].shaper}`);
});

test.serial('a link that cannot be shaped stops the run', async (t) => {
  const cwd = folderWith({
    'a.yaml': withLink({ rate: '1Mbit' }),
    'bin/tc': '#!/bin/sh\necho "qdisc kind is unknown" >&2; exit 1\n',
  });
  chmodSync(join(cwd, 'bin/tc'), 0o755);
  const env = { ...process.env, PATH: `${cwd}/bin:${process.env.PATH}` };
  const { status, stdout, stderr } = await batonnet(['exec', 'a.yaml', 'client1', '--', 'echo', 'ran'], {
    cwd,
    env,
  });
  t.is(status, 3);
  t.is(stdout, '');
  t.regex(stderr, /Cannot shape .*qdisc kind is unknown\n.*modprobe -a sch_tbf/);
});

test('netem refuses a jitter that the kernel would cut short', (t) => {
  const link = { delayMs: 500, jitterMs: 500, loss: 0, queuePackets: 1000 };
  t.regex(netem.commands('eth0', link, 4, [link])[0], /delay 2000000us 2000000us/);
  t.throws(() => netem.commands('eth0', link, 5, [link]), { message: /at most 2147ms of jitter/ });
});
