import { join } from 'node:path';
import { BIN, DEMO, PROJECT, start } from '../../support/cli.ts';
import { median, report } from '../support.ts';

const TURNS = 11;
const MOST_SECONDS = 0.3;
const COMMANDS = {
  'node -e 0': ['-e', '0'],
  'batonnet --help': [BIN, '--help'],
  'batonnet check starter.yaml': [BIN, 'check', join(PROJECT, 'topologies/examples/starter.yaml')],
  'batonnet check demo.yaml': [BIN, 'check', DEMO],
};

async function secondsOf(args) {
  // With this set, any Node reads all its certificates as it starts.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const startMs = performance.now();
  const { status, stderr } = await start(args, { launcher: [process.execPath], env }).done;
  if (status !== 0) throw new Error(stderr);
  return (performance.now() - startMs) / 1000;
}

export async function commands() {
  await secondsOf([BIN, '--version']); // the first command after an edit makes the bundle
  const times = Object.values(COMMANDS).map(() => []);
  for (let turn = 0; turn < TURNS; turn++)
    for (const [at, args] of Object.values(COMMANDS).entries()) times[at].push(await secondsOf(args));
  const medians = times.map(median);
  report(
    `Quick commands: under ${MOST_SECONDS} s`,
    ['command', 'seconds', '× bare Node'],
    Object.keys(COMMANDS).map((name, at) => [
      name,
      medians[at].toFixed(3),
      (medians[at] / medians[0]).toFixed(1),
      at === 0 ? '–' : medians[at] < MOST_SECONDS,
    ]),
  );
}
