import { execFileSync } from 'node:child_process';
import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MB } from '../../../common/numbers.ts';
import { hashNumber } from '../../../common/random.ts';
import { targetAt } from '../../../traces/workload.ts';
import { zipfWorkload } from '../../../traces/generators/zipf.ts';
import { folderWith } from '../../support/cli.ts';
import { median, report, timedCommand } from '../support.ts';

const AGENT =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0 Safari/537.36';
/** The peer does the least that gives the same counts, for a log with nothing odd in it. */
const AWK = '$9 == 200 && $10 > size[$7] { size[$7] = $10 } END { for (url in size) n++; print n }';

/** 100 requests a second, from 65,536 clients, for 500,000 files. */
function writeLogs(folder, lengths) {
  const workload = zipfWorkload({ files: 500_000, alpha: 0.8, sizeBytes: 1 }, 1);
  for (let start = 0; start < lengths.at(-1); start += 1000) {
    let [text, time] = ['', ''];
    for (let index = start; index < start + 1000; index++) {
      if (index % 100 === 0)
        time = new Date(Date.UTC(2026, 2) + 10 * index)
          .toUTCString()
          .replace(/.{5}(..) (...) (....) (.{8}).*/, '$1/$2/$3:$4');
      const [target, client] = [targetAt(workload, index), hashNumber(index)];
      text += `10.1.${client & 255}.${client >>> 24} - - [${time} +0000] "GET /images/catalogue/${target}.jpg HTTP/1.1" 200 ${500 + target} "https://www.example.org/" "${AGENT}"\n`;
    }
    for (const length of lengths) if (start < length) appendFileSync(join(folder, `${length}.log`), text);
  }
}

export async function logs() {
  const cwd = folderWith();
  writeLogs(cwd, [1000, 1e6, 1e7]);
  const stats = (name) => timedCommand(['trace', 'stats', name, '--json'], cwd);
  const typical = async (name) => {
    const runs = [await stats(name), await stats(name), await stats(name)];
    return { ...runs[0], seconds: median(runs.map(({ seconds }) => seconds)) };
  };
  const [idle, small, large] = [
    await typical('1000.log'),
    await typical('1000000.log'),
    await typical('10000000.log'),
  ];
  const startMs = performance.now();
  const targets = Number(execFileSync('awk', [AWK, '10000000.log'], { cwd }));
  const peerSeconds = (performance.now() - startMs) / 1000;
  await timedCommand(['trace', 'convert', '10000000.log', '--out', 'a.trace'], cwd);
  const converted = await stats('a.trace');

  const [rate, growth] = [
    1e7 / large.seconds,
    (large.seconds - idle.seconds) / (small.seconds - idle.seconds),
  ];
  const megabytes = (name) => (statSync(join(cwd, name)).size / MB).toFixed(0);
  const isRight = [large, converted].every(({ stdout }) => JSON.parse(stdout).targets === targets);
  report(
    'Reading a Combined log of ten million lines',
    ['measure', 'result', 'asked'],
    [
      ['targets, as awk counts them', targets, 'the same', isRight],
      [
        'lines a second',
        `${rate.toFixed(0)}, ${(peerSeconds / large.seconds).toFixed(2)} times awk's`,
        '500,000',
        rate >= 500_000,
      ],
      ['the same for one million', (1e6 / small.seconds).toFixed(0), '', ''],
      ['against one million, less start-up', `${growth.toFixed(1)} times as long`, 'about 10', growth < 12],
      ['peak memory, MB', large.megabytes.toFixed(0), 'under 400', large.megabytes < 400],
      ['converted, MB', `${megabytes('a.trace')} of ${megabytes('10000000.log')}`, '', ''],
      ['converted, speed', `${(large.seconds / converted.seconds).toFixed(1)} times`, '', ''],
    ],
  );
}
