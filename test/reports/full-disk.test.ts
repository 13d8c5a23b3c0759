import test from 'ava';
import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KB } from '../../common/numbers.ts';
import { buildExperiment } from '../../topologies/loader/load.ts';
import { runExperiment } from '../../experiments/experiment.ts';
import { writeReport } from '../../reports/folder/folder.ts';
import { readResults } from '../../reports/read.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';
import { lacksPrivateMounts, unless } from '../support/lacks.ts';
import { smallDisk } from '../support/small-disk.ts';

const onSmallDisk = unless(lacksPrivateMounts(), test);
const SWEEP = {
  engine: 'simulate',
  workload: { zipf: { files: 50 }, requests: 100 },
  sweep: { seed: [1, 2, 3] },
  figures: [{ y: 'throughput' }],
};
const FILES = { 'a.yaml': SWEEP };
const MARK = '.disk-was-full';
const NUMBERS = ['batonnet-files.json', 'results.csv', 'results.json', 'topology.yaml'];
/** A header and no packet. */
const PCAP = Buffer.from('d4c3b2a1020004000000000000000000ffff000001000000', 'hex');

function isFull(t, { status, stderr }) {
  t.is(status, 1, stderr);
  t.regex(stderr, /^Cannot write .*disk\/.*: the disk is full\. Free some space and try again/m);
  t.notRegex(stderr, /^ +at /m);
}

function isDone(t, { status, stderr }) {
  t.is(status, 0, stderr);
}

onSmallDisk('with no room, each verb says so and leaves no file', async (t) => {
  const disk = await smallDisk(t, { ...FILES, 'a.log': logLine('/a', 5), 'a.pcap': PCAP });
  disk.leave(0);
  const commands = [
    'run a.yaml --out disk/run',
    'reproduce press --only model --out disk/paper',
    'init disk/a.yaml',
    'trace convert a.log --out disk/a.trace',
    'trace stats a.log --out disk/stats',
    'monitor a.pcap --out disk/monitor',
  ];
  const outcomes = await Promise.all(commands.map((words) => disk.batonnet(words)));
  for (const outcome of outcomes) isFull(t, outcome);
  t.deepEqual(disk.filesIn('disk'), {});
  const [rescued] = /batonnet-rescued-\w+/.exec(outcomes.at(-1).stderr);
  t.is(JSON.parse(disk.filesIn(`tmp/${rescued}`)['monitor.json']).packets, 0);
});

onSmallDisk(
  'a sweep keeps its points as the disk fills, and the same command goes on from them',
  async (t) => {
    const disk = await smallDisk(t, FILES);
    const command = 'run a.yaml --out disk/out';
    const pointsIn = (folder) => readResults(disk.path(folder)).points.length;

    // Room for the first point, but not for a second results.json beside it.
    disk.leave(36 * KB);
    const inSweep = await disk.batonnet(command);
    isFull(t, inSweep);
    t.regex(inSweep.stderr, /disk\/out has 1 finished point\. .* --resume --out disk\/out\n/);
    t.deepEqual(Object.keys(disk.filesIn('disk/out')), [MARK, ...NUMBERS]);
    const [, rescued, count] = /(batonnet-rescued-\w+) has (\d) finished/.exec(inSweep.stderr);
    t.deepEqual([pointsIn('disk/out'), pointsIn(`tmp/${rescued}`)], [1, Number(count)]);

    // Room for the numbers, but not for the figures.
    disk.leave(60 * KB);
    const inFigures = await disk.batonnet(command);
    isFull(t, inFigures);
    t.regex(inFigures.stderr, /has 1 of 3 points[^]*disk\/out has 3 finished points/);
    t.deepEqual(Object.keys(disk.filesIn('disk/out')), [MARK, ...NUMBERS]);

    disk.free();
    const [resumed] = await Promise.all([
      disk.batonnet(`${command} --resume`),
      disk.batonnet('run a.yaml --out disk/whole'),
    ]);
    isDone(t, resumed);
    t.deepEqual(disk.filesIn('disk/out'), disk.filesIn('disk/whole'));
  },
);

onSmallDisk('what a folder or a file held survives a command that was to replace it', async (t) => {
  const disk = await smallDisk(t, { 'a.yaml': { ...SWEEP, records: true } });
  isDone(t, await disk.batonnet('run a.yaml --out disk/out'));
  for (const name of ['a.yaml', 'a.log']) writeFileSync(disk.path('disk', name), 'mine');
  symlinkSync('a.log', disk.path('disk/link'));
  const before = disk.filesIn('disk');
  // A point's records fit, and nothing else does.
  disk.leave(8 * KB);
  isFull(t, await disk.batonnet('run a.yaml --set sweep.seed=[7] --out disk/out --force'));
  disk.leave(0);
  const commands = [
    'report disk/out',
    'init disk/a.yaml --force',
    'trace generate a.yaml --set sweep={} --out disk/link --force',
  ];
  for (const outcome of await Promise.all(commands.map((words) => disk.batonnet(words)))) isFull(t, outcome);
  t.deepEqual(disk.filesIn('disk'), before);
});

onSmallDisk('a report is written whole or not at all, however much room there is', async (t) => {
  const disk = await smallDisk(t);
  const folder = disk.path('disk/out');
  const [old, results] = await Promise.all(
    [1, 2].map((count) => runExperiment(buildExperiment({ ...SWEEP, backends: { count } }))),
  );
  for (const force of [false, true]) {
    const before = disk.filesIn('disk');
    let room = 0;
    for (; ; room += 24 * KB) {
      disk.leave(room);
      const error = await writeReport(force ? results : old, folder, { force }).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error === undefined) break;
      t.regex(error.message, /the disk is full/);
      t.deepEqual(disk.filesIn('disk'), before, `with ${room} bytes`);
    }
    t.true(room > 48 * KB);
  }
  t.is(readResults(folder).sweep.hash, results.sweep.hash);
});

onSmallDisk(
  'a reproduction keeps its points if its figures do not fit, and the same command draws them',
  async (t) => {
    const disk = await smallDisk(t);
    const command = 'reproduce press --quick --only model --set sweep.backends.count=[8] --out disk/out';
    disk.leave(40 * KB);
    const stopped = await disk.batonnet(command);
    isFull(t, stopped);
    t.regex(stopped.stderr, /disk\/out has \d+ finished points/);
    t.deepEqual(Object.keys(disk.filesIn('disk/out')), [MARK, 'results.json']);
    disk.free();
    isDone(t, await disk.batonnet(command));
    t.deepEqual(
      [MARK, 'report.html'].map((name) => name in disk.filesIn('disk/out')),
      [false, true],
    );
  },
);

test('the empty results.json that an earlier release left is in the way of nothing', async (t) => {
  const folders = ['again', 'resumed', 'paper', 'read'];
  const cwd = folderWith({
    'a.yaml': { ...SWEEP, figures: [] },
    ...Object.fromEntries(folders.map((name) => [`${name}/results.json`, ''])),
  });
  const commands = [
    'run a.yaml --out again',
    'run a.yaml --out resumed --resume',
    'reproduce press --quick --only model --set sweep.backends.count=[8] --out paper --resume',
  ];
  for (const outcome of await Promise.all(commands.map((words) => batonnet(words.split(' '), { cwd }))))
    isDone(t, outcome);
  for (const name of folders.slice(0, -1)) t.true(readdirSync(join(cwd, name)).includes('report.html'), name);
  t.throws(() => readResults(join(cwd, 'read')), {
    message: /results\.json is empty.*Run the experiment again/,
  });
});
