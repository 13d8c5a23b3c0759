import test from 'ava';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { folderWith, logLine, PROJECT } from '../../support/cli.ts';
import { get, inOrder, ok, pcapOf, Talk } from '../../support/packets.ts';

/** Other suites run the first. The second takes minutes, unless it is of one part. */
const LEFT_OUT = /^npm |reproduce (?!.*--only)/;
const read = (page) => readFileSync(join(PROJECT, page), 'utf8');

/** Each line of a page's sh blocks. A batonnet block is typed at the shell that the line before it has started. */
function commandsIn(page) {
  const commands = [];
  for (const [, , kind, text] of read(page).matchAll(/^( *)```(sh|batonnet)\n([^]*?)^\1```/gm)) {
    if (kind === 'batonnet') commands.at(-1).input = text;
    else
      commands.push(
        ...text
          .trim()
          .split(/\n */)
          .map((line) => ({ line, input: '' })),
      );
  }
  return commands.filter(({ line }) => !LEFT_OUT.test(line));
}

/** Like a checkout, with the files that the README says are the reader's own. */
function checkout() {
  const log = Array.from({ length: 300 }, (_, n) => logLine(`/${n % 20}`, 2000)).join('\n');
  const folder = folderWith({
    'mine.yaml': /```yaml\n([^]*?)```/.exec(read('README.md'))[1],
    'access.log.gz': gzipSync(log),
    'server.pcap': pcapOf(inOrder([new Talk({}).open().ask(get()).answer(ok()).close()])),
  });
  for (const name of ['bin', 'topologies']) symlinkSync(join(PROJECT, name), join(folder, name));
  return folder;
}

/** What a reader must see for the page to make sense. */
const EXPECTED = {
  'README.md': [/X-Served-By: backend\d/, /Requests +1\n/],
  'docs/shell.md': [/0% dropped/, /client1 -> backend1: [\d.]+ Mbit/, /assigned to backend\d/, /In the last/],
  'docs/papers.md': [/Fig\. 4 .* holds/],
  'docs/labs/1-handoff.md': [/02:00:0a:01:00:02\t10\.1\.0\.1/, /02:00:0a:01:02:0\d\t10\.1\.0\.1/, /→ 7000/],
  'docs/labs/2-locality.md': [/wrr +4MB +419 /, /lb +583 /, /_batonnet\/0 \(32 KB\): assigned to backend\d/],
  'docs/labs/3-policy.md': [/Score: 19\.6,/, /backend1[^]*backend2/],
  'docs/labs/4-portability.md': [/slow +relay +32KB +504 /, /Report: .*\n[^]*slowdown/],
  'docs/labs/5-hashing.md': [
    /hash .* 80\.0%/,
    /X-Cache: MISS[^]*REMOTE_HIT[^]*cached on backend1 and backend2[^]*REMOTE_HIT/,
  ],
  'docs/labs/6-sick-server.md': [/is saturated/, /is running/],
  'docs/labs/instructor/3-policy.md': [/"score": 9\d/],
};

for (const [page, expected] of Object.entries(EXPECTED)) {
  test.serial(`the commands of ${page} work`, (t) => {
    const cwd = checkout();
    let printed = '';
    for (const { line, input } of commandsIn(page)) {
      const { status, stdout, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', line], {
        cwd,
        input,
        encoding: 'utf8',
      });
      t.is(status, 0, `${line}\n${stderr}`);
      t.notRegex(stderr, /The command exited/, line);
      printed += stdout;
    }
    for (const pattern of expected) t.regex(printed, pattern);
  });
}

test('every lab is run here, and has its notes', (t) => {
  const labs = readdirSync(join(PROJECT, 'docs/labs')).filter((name) => name.endsWith('.md'));
  t.deepEqual(labs, readdirSync(join(PROJECT, 'docs/labs/instructor')));
  for (const lab of labs) t.true(`docs/labs/${lab}` in EXPECTED, lab);
});
