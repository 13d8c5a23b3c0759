import test from 'ava';
import { runTopology } from '../../support/cli.ts';

const SLOW_PROXY = `import net from 'node:net';
  const [[host, port], [server, serverPort]] = [process.env.SERVICE, process.env.BACKENDS].map((address) => address.split(':'));
  net.createServer((client) => {
    for (const endMs = Date.now() + 20; Date.now() < endMs; );
    client.on('error', () => {}).pipe(net.connect(serverPort, server).on('error', () => {})).pipe(client);
  }).listen(port, host);`;

test('a proxy that fills its core is flagged', async (t) => {
  const { points } = await runTopology(
    {
      slowdown: 1,
      // The shell stays, so the proxy is its child.
      frontend: { command: `'${process.execPath}' slow.mjs; true`, cpuSpeed: 'unlimited' },
      clients: { count: 1, connections: 8 },
      backends: { count: 1 },
      workload: { zipf: { files: 1, size: '1KB' }, warmup: 20, duration: '3s' },
    },
    { 'slow.mjs': SLOW_PROXY },
  );
  t.regex(points[0].fidelity.reasons.join(), /A thread of the proxy on frontend used \d+% of the one core/);
  t.false(points[0].fidelity.measures.throughput);
});
