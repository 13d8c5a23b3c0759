import test from 'ava';
import { join } from 'node:path';
import { buildExperiment, InputError, loadExperiment } from '../../index.ts';
import { PROJECT } from '../support/cli.ts';

const PLAIN = { architecture: 'distributed', policy: 'local' };

test('captures and limits that could not work are refused, with the remedy', (t) => {
  const cases = [
    [{ capture: 'fronted' }, /no NIC "fronted".*frontend/],
    [{ capture: ['client1-internal'] }, /no NIC "client1-internal"/],
    [{ backends: { sockets: 100 } }, /policy: local/],
    [{ mechanism: 'relay', backends: { processes: {} } }, /Use handoff/],
    [{ ...PLAIN, backends: { processes: { start: 9, max: 8 } } }, /start: it is over max/],
    [{ ...PLAIN, backends: { server: 'nginx', processes: {} } }, /server: apache/],
    [{ ...PLAIN, engine: 'simulate', faults: [{ at: '1s', stop: 'backend1' }] }, /engine: emulate/],
    [{ monitor: true, faults: [{ at: '1s', crash: 'monitor' }] }, /only watches/],
  ];
  for (const [topology, message] of cases)
    t.throws(() => buildExperiment(topology), { instanceOf: InputError, message });
});

test('the simulator says that it has no packets and no processes', (t) => {
  const { warnings } = buildExperiment({
    ...PLAIN,
    engine: 'simulate',
    capture: 'all',
    monitor: true,
    backends: { sockets: 50 },
  });
  t.regex(
    warnings.join('\n'),
    /capture: this has no effect[^]*monitor: this has no effect[^]*sockets: this has no effect/,
  );
});

test("the ENMA topologies have every row of the paper's Table 3.1", (t) => {
  const rows = [1, 2, 3].flatMap((number) =>
    loadExperiment(join(PROJECT, `topologies/papers/enma-${number}.yaml`)).points.map(({ topology }) => {
      const [{ sockets, processes }] = topology.backends;
      return `${sockets} ${processes.start}/${processes.minSpare}/${processes.max} ${topology.workload.requestsPerSecond}`;
    }),
  );
  t.deepEqual(rows, [
    ...['1064 5/10/150 80', '16424 5/10/150 400', '16424 5/10/150 700', '16424 5/100/150 700'],
    ...['16424 5/100/256 1000', '16424 128/100/256 1000', '16424 256/100/384 1000'],
  ]);
});
