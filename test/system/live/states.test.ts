import test from 'ava';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { batonnet, folderWith, runTopology } from '../../support/cli.ts';
import { statesOf } from '../../support/packets.ts';
import { SICK_SERVERS } from '../../support/sick-servers.ts';

const unwell = (report) => statesOf(report).filter((state) => state !== 'running');

for (const [state, topology] of Object.entries(SICK_SERVERS))
  test.serial(`a real server is found to be in the state "${state}"`, async (t) => {
    const cwd = folderWith({ 'a.yaml': topology });
    const { stdout } = await batonnet(['run', 'a.yaml', '--json'], { cwd });
    const [{ monitor, captures, corrupt }] = JSON.parse(stdout).points;
    const fromPackets = JSON.parse((await batonnet(['monitor', captures[0].file, '--json'], { cwd })).stdout);
    const expected = state === 'running' ? [] : [state];
    t.deepEqual([unwell(monitor), unwell(fromPackets), corrupt], [expected, expected, 0]);
    if (topology.faults) t.is(monitor.states.at(-1).state, 'running');
    if (state === 'running') t.false(existsSync(join(cwd, 'alerts')));
    else t.regex(readFileSync(join(cwd, 'alerts'), 'utf8'), new RegExp(`^(saturated|stopped) ${state}\n`));
  });

test.serial('a full backlog drops SYNs, and the counters trace that to the processes', async (t) => {
  const { backends, ...rest } = SICK_SERVERS.processes;
  const [{ monitor }] = (await runTopology({ ...rest, backends: { ...backends, backlog: 5 } })).points;
  t.deepEqual(unwell(monitor), ['processes']);
  t.true(monitor.series.some(({ arrivals, responses }) => arrivals > responses));
  t.regex(monitor.states.at(-1).evidence, /of its 8 processes/);
});
