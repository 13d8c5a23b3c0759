import test from 'ava';
import { EXTRA_PROGRAMS, installedVersion, stockProgramsFor } from '../../../emulator/machine/extras.ts';
import { loadExperiment } from '../../../topologies/loader/load.ts';
import { DEMO } from '../../support/cli.ts';

test('a topology needs the standard programs, and only the extra ones that it names', (t) => {
  const namesFor = (...settings) =>
    stockProgramsFor(loadExperiment(DEMO, settings).points[0].topology).map(({ name }) => name);
  t.deepEqual(namesFor('backends.server=builtin'), ['apache']);
  t.deepEqual(namesFor('backends.server=nginx'), ['apache', 'nginx']);
  t.deepEqual(namesFor('mechanism=relay', 'frontend.proxy=haproxy'), ['apache', 'haproxy']);
});

test('"npm run setup:proxies" has brought every extra program, and each tells its version', (t) => {
  for (const program of EXTRA_PROGRAMS) t.regex(installedVersion(program), /^\d+\.\d+/, program.name);
});
