import test from 'ava';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Port } from '../../../nodes/protocol/layout.ts';
import { through, TUNNELS } from '../../nodes/monitor/samples.ts';
import { batonnet, BIN, execOn, folderWith, PROJECT } from '../../support/cli.ts';
import { countsOf, pcapOf, statesOf } from '../../support/packets.ts';

// On a port that tshark does not know, it goes by the client's, which by chance may be that of another protocol.
// Nodes' own messages are given as echo, which takes any bytes.
const PROTOCOLS = [
  ...['-d', 'tcp.port==80,http'],
  // Of the sample tunnels, it must be told these.
  ...[
    'udp.port==8472,vxlan',
    'udp.port==14789,vxlan',
    'mpls.label==19,pwethnocw',
    'mpls.label==20,pwethcw',
  ].flatMap((as) => ['-d', as]),
  ...Object.values(Port).flatMap((port) => [
    '-d',
    `tcp.port==${port},${port === Port.relay ? 'http' : 'echo'}`,
  ]),
];

const tshark = (file, filter, field = 'frame.number') =>
  execFileSync(
    'tshark',
    ['-r', file, ...PROTOCOLS, '-o', 'tcp.check_checksum:TRUE', '-Y', filter, '-T', 'fields', '-e', field],
    { encoding: 'utf8', stdio: 'pipe' },
  )
    .split(/[\n,]/)
    .filter(Boolean);

test.serial(
  'a run, its monitor, its capture and tshark agree, and the report draws both mechanisms',
  async (t) => {
    const cwd = folderWith();
    const example = join(PROJECT, 'topologies/examples/capture.yaml');
    const { points } = JSON.parse(
      (await batonnet(['run', example, '--json', '--out', 'out', '--set', 'slowdown=1'], { cwd })).stdout,
    );
    for (const { params, requests, monitor, captures } of points) {
      const file = join(cwd, captures[0].file);
      const saved = JSON.parse((await batonnet(['monitor', file, '--json'])).stdout);
      const theirs = [
        new Set(tshark(file, 'tcp', 'tcp.stream')).size,
        tshark(file, 'http.request').length,
        tshark(file, 'http.response').length,
      ];
      t.is(requests, 200);
      for (const counts of [countsOf(monitor), countsOf(saved), theirs]) t.deepEqual(counts, [200, 200, 200]);
      t.deepEqual([statesOf(monitor), statesOf(saved)], [['running'], ['running']]);
      t.is(saved.packets, captures[0].packets);
      const frontend = captures.find(({ nic }) => nic === 'frontend').file;
      const { oddities, series } = JSON.parse(
        (await batonnet(['monitor', frontend, '--json'], { cwd })).stdout,
      );
      t.deepEqual(
        [oddities.oneSided, series.at(-1).concurrent],
        [params.mechanism === 'handoff' ? 200 : 0, 0],
      );
      for (const one of captures)
        t.deepEqual(
          tshark(join(cwd, one.file), '_ws.malformed || _ws.expert.severity == error'),
          [],
          one.file,
        );
    }

    const [handoff, relay] = points.map(({ sequence }) =>
      sequence.steps.map(({ from, to, label }) => `${from} ${to} ${label}`).join('\n'),
    );
    t.regex(
      handoff,
      /^client1 frontend SYN\n[^]*client1 frontend GET[^]*frontend backend\d take[^]*backend\d client1 200 OK/,
    );
    t.regex(
      relay,
      /client1 frontend GET[^]*frontend backend\d GET[^]*backend\d frontend 200 OK[^]*frontend client1 200 OK/,
    );
    t.regex(
      readFileSync(join(cwd, 'out/report.html'), 'utf8'),
      /One handed-off connection[^]*One relayed connection/,
    );
  },
);

test.serial(
  'pipelined requests on connections that move are counted as the clients count them',
  async (t) => {
    const topology = {
      ...{ policy: 'lard-r', persistent: 'rehandoff', slowdown: 1, monitor: true, backends: { count: 2 } },
      ...{ clients: { count: 1, connections: 4 }, capture: { nics: 'client1', largest: '10KB' } },
      workload: {
        zipf: { files: 10, size: '70KB' },
        protocol: 'http/1.1',
        pages: { objects: 4, perConnection: 2 },
        requests: 200,
      },
    };
    const { stdout } = await batonnet(['run', 'a.yaml', '--json'], {
      cwd: folderWith({ 'a.yaml': topology }),
    });
    const [{ monitor, warnings }] = JSON.parse(stdout).points;
    t.deepEqual(countsOf(monitor), [20, 200, 200]);
    t.regex(warnings.join(), /client1\.pcap ends early/);
  },
);

test.serial('tshark and the monitor find the same messages in each kind of tunnel', async (t) => {
  for (const [kind, wrap] of Object.entries(TUNNELS)) {
    if (kind === 'ERSPAN III with IP') continue; // tshark reads only its Ethernet frames
    const file = join(folderWith({ 'a.pcap': pcapOf(through(wrap)) }), 'a.pcap');
    const streams = tshark(file, 'http.request || http.response', 'tcp.stream');
    const { connections, requests, responses } = JSON.parse(
      (await batonnet(['monitor', file, '--json'])).stdout,
    );
    t.deepEqual([connections, requests + responses], [new Set(streams).size, streams.length], kind);
    t.is(requests, 4);
  }
});

test.serial('the command listens on an interface, and reports at Ctrl-C', async (t) => {
  const script = `
    '${process.execPath}' '${BIN}' monitor --interface eth0 --json 2> said & monitor=$!
    until grep -q Listening said; do kill -0 $monitor || exit 1; sleep 0.1; done
    curl -s -o /dev/null -o /dev/null http://cluster/ http://cluster/missing
    kill -INT $monitor; wait $monitor`;
  const { stdout } = await execOn({ backends: { count: 1 }, clients: { count: 1 } }, 'client1', [
    'sh',
    '-c',
    script,
  ]);
  t.like(JSON.parse(stdout), { connections: 1, requests: 2, statuses: { 200: 1, 404: 1 }, warnings: [] });
});

test.serial('with a duration, the command ends by itself, though no packet comes', async (t) => {
  const command = [process.execPath, BIN, 'monitor', '--interface', 'lo', '--duration', '200ms', '--json'];
  const { status, stdout } = await execOn({ backends: { count: 1 }, clients: { count: 1 } }, 'client1', [
    'timeout',
    '60',
    ...command,
  ]);
  t.is(status, 0);
  t.is(JSON.parse(stdout).packets, 0);
});
