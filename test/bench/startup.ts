import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { folderWith, start } from '../support/cli.ts';
import { descendantsOf, memoryOf } from '../support/processes.ts';
import { median, report } from './support.ts';

const TURNS = 5;
/** Two clients, the front-end and four back-ends. */
const PROCESSES = 7;
const USE = 'echo ready >&2; ab -q -n 2000 -c 200 http://cluster/ >/dev/null; echo used >&2; sleep 60';

export async function startup() {
  const cwd = folderWith({ 'a.yaml': { backends: { count: 4 } } });
  const [ours, peer, rss, pss] = [[], [], [], []];
  for (let turn = 0; turn < TURNS; turn++) {
    let startMs = performance.now();
    await Promise.all(
      Array.from({ length: PROCESSES }, () => once(spawn(process.execPath, ['-e', '0']), 'exit')),
    );
    peer.push(performance.now() - startMs);

    startMs = performance.now();
    const run = start(['exec', 'a.yaml', 'client1', '--', 'sh', '-c', USE], { cwd });
    await run.sees('ready');
    ours.push(performance.now() - startMs);
    await run.sees('used');
    for (const agent of descendantsOf(run.child.pid).filter(({ command }) =>
      command.startsWith('batonnet backend'),
    )) {
      const [own, apache] = [agent, ...descendantsOf(agent.pid)].map(({ pid }) => memoryOf(pid));
      rss.push((own.rssKb + apache.rssKb) / 1024);
      pss.push((own.pssKb + apache.pssKb) / 1024);
    }
    run.child.kill('SIGINT');
    await run.done;
  }
  const seconds = median(ours) / 1000;
  report(
    'Start-up of four back-ends: under 3 s, and under 100 MB each',
    ['measure', 'value'],
    [
      [
        'from the command to ready',
        `${seconds.toFixed(2)} s, ${(median(ours) / median(peer)).toFixed(1)} × ${PROCESSES} bare Node processes`,
        seconds < 3,
      ],
      [
        'largest agent and Apache, after load',
        `${Math.max(...rss).toFixed(0)} MB resident, ${Math.max(...pss).toFixed(0)} MB proportional`,
        Math.max(...rss) < 100,
      ],
    ],
  );
}
