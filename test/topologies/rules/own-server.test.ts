import test from 'ava';
import { buildExperiment } from 'batonnet';
import { batonnet, folderWith, logLine } from '../../support/cli.ts';

const OWN = { command: 'true' };
const REAL = { storage: 'real' };
const LOG = `${folderWith({ 'a.log': `${logLine('/a', 5)}\n` })}/a.log`;
const LOGGED = { trace: LOG, urls: 'logged', check: 'status' };

test('your own server makes the hardware native, and real storage leaves it as it is', (t) => {
  const baseOf = (backends) => buildExperiment({ backends }).points[0].topology.hardware.base;
  t.deepEqual([OWN, [{}, { image: 'a' }], REAL].map(baseOf), ['native', 'native', 'lard-1998']);
});

test('what cannot work is refused, with its key and its remedy', (t) => {
  for (const [written, message] of [
    [{ backends: OWN, engine: 'simulate' }, /backends.command: a real program cannot be simulated/],
    [{ backends: OWN, hardware: 'ideal' }, /backends.command: .*Use hardware: native/],
    [{ backends: OWN, architecture: 'caches' }, /backends.command: the caches are built in/],
    [{ backends: { server: 'own' } }, /backends.server: "own" is not known/],
    [{ backends: OWN, faults: [{ at: '1s', slow: 'backend1', cpuSpeed: 2 }] }, /cpuSpeed of 1 at most/],
    [{ backends: [OWN, {}], policy: 'prequal' }, /only the real server knows/],
    [{ backends: OWN, workload: { zipf: {}, urls: 'logged' } }, /workload.urls: only a log/],
    [{ backends: OWN, workload: { ...LOGGED, check: 'bytes' } }, /Add workload.check: status/],
    [{ backends: OWN, workload: { ...LOGGED, hot: { share: '5%' } } }, /have no URLs/],
    [{ workload: LOGGED }, /workload.urls: the back-ends have no files/],
    [{ backends: { ...REAL, server: 'builtin' } }, /backends.storage: .*Use server: apache/],
    [{ backends: { ...REAL, cache: '1MB' } }, /backends.cache: .*less than 2 MB/],
    [{ backends: REAL, policy: 'jiq' }, /with storage: real only the real server knows/],
    [{ backends: REAL, policy: 'lard-ext', persistent: 'forward' }, /how many reads wait/],
    [{ backends: { ...REAL, disk: { iops: 35 } }, slowdown: 2 }, /slowdown that divides/],
    [{ backends: { ...REAL, disk: { rate: '10Mb/s' } } }, /bits or in bytes. For bytes, write 10MB\/s/],
  ])
    t.throws(() => buildExperiment(written), { message });
});

test('a setting that real storage or its absence overrides gets a warning', (t) => {
  const warningsOf = (written) => buildExperiment(written).warnings.join('\n');
  t.is(warningsOf({ hardware: 'native', backends: { ...REAL, cache: '8MB', disk: { rate: '80Mbit' } } }), '');
  t.regex(warningsOf({ backends: { disk: { iops: 5 } } }), /backends.disk: this has no effect/);
  t.regex(
    warningsOf({ backends: [{ disks: 2 }, { ...REAL, disks: 2 }] }),
    /^[^\n]*backends.1.disks: this has no effect[^\n]*$/,
  );
  t.regex(warningsOf({ backends: REAL, hardware: { diskSeek: '1ms' } }), /see backends.disk/);
  t.regex(warningsOf({ backends: { ...OWN, server: 'nginx' } }), /runs your own server/);
  t.regex(warningsOf({ backends: REAL, engine: 'simulate' }), /the simulator has no real storage/);
});

test('a number of reads that Linux would round gets a warning', (t) => {
  const warningsOf = (iops, slowdown) =>
    buildExperiment({ slowdown, backends: { ...REAL, disk: { iops } } }).warnings.join();
  t.regex(warningsOf(36), /only about 30 reads a second. Write 30 or 40/);
  t.regex(warningsOf(7), /will not keep to this. Write 10/);
  t.regex(warningsOf(30, 2), /steps of 20 at this slowdown.*about 20 reads/);
  t.deepEqual([warningsOf(40), warningsOf(40, 2), warningsOf(1005)], ['', '', '']);
});

test('an image needs Docker, and logged URLs need the log itself', async (t) => {
  const cwd = folderWith({
    'image.yaml': { backends: { image: 'a' }, workload: { zipf: {}, requests: 1 } },
    'converted.yaml': { backends: OWN, workload: { ...LOGGED, trace: 'a.trace' } },
  });
  t.regex((await batonnet(['run', 'image.yaml'], { cwd })).stderr, /Add --runtime docker/);
  await batonnet(['trace', 'convert', LOG, '--out', 'a.trace'], { cwd });
  t.regex(
    (await batonnet(['check', 'converted.yaml'], { cwd })).stderr,
    /has no URLs for workload.urls: logged/,
  );
});
