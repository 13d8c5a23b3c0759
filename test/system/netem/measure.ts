import { randomBytes } from 'node:crypto';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { quoted } from '../../../emulator/runtimes/script.ts';
import { FILE_HEADER_BYTES, framesIn } from '../../../nodes/protocol/pcap.ts';
import { batonnet, folderWith } from '../../support/cli.ts';

// Measurements of links, through the real command. Each takes a `batonnet` that runs under the shaper to be tried.

const PROBES = fileURLToPath(new URL('probes.sh', import.meta.url));
const NO_SHAPE = { rate: 'none', delay: '0ms', jitter: '0ms', loss: '0%' };
const [FROM_PORT_AT, TO_PORT_AT, TCP_FLAGS_AT] = [34, 36, 47];
const [SYN, SYN_ACK] = [0x02, 0x12];

/** On this machine, even if its kernel has netem. */
export const withDelayLine = (args, options) =>
  batonnet(args, { ...options, env: { ...process.env, BATONNET_SHAPER: 'delay-line' } });

/**
 * Each measurement has a `link` for a host, client1 unless it says, and a `probe` of probes.sh. One shell makes them
 * all in turn, as the guest takes long to start a cluster. Gives each one's readings, in real time, by its name.
 */
export async function measureLinks(run, measurements, slowdown) {
  const cwd = folderWith({
    'topology.yaml': {
      // Only the links take time.
      hardware: { base: 'lard-1998', diskLatency: 0, diskSeek: 0, diskPerKB: 0 },
      slowdown,
      clients: { count: 1 },
      backends: { count: 1, cpuSpeed: 'unlimited', server: 'builtin', docroot: 'site' },
      // So that no node is missed, however slow the machine is.
      heartbeat: { interval: '10s' },
    },
    'site/small': 'small',
    'site/large': randomBytes(1_000_000),
    'site/endless': '',
  });
  truncateSync(join(cwd, 'site/endless'), 2 ** 30);
  const input = Object.entries(measurements).flatMap(([name, { host = 'client1', link, probe }]) => [
    `link ${host} ${Object.entries({ ...NO_SHAPE, ...link })
      .flat()
      .join(' ')}`,
    `client1 bash ${[PROBES, name, probe].map(quoted).join(' ')}`,
  ]);
  // With --json, what commands print goes to standard error.
  const { status, stdout, stderr } = await run(['shell', 'topology.yaml', '--json'], {
    cwd,
    input: input.join('\n'),
  });
  if (status !== 0 || stderr.includes('The command exited'))
    throw new Error(`Measuring links failed:\n${stderr}`);
  return { shaper: JSON.parse(stdout).shaper, readings: readingsIn(stderr) };
}

function readingsIn(output) {
  const all = {};
  let readings;
  for (const [, name, value] of output.matchAll(/^([\w.]+) ([\w.]+)$/gm)) {
    if (name === 'measurement') readings = all[value] = {};
    else (readings[name] ??= []).push(Number(value));
  }
  return all;
}

/** Clients on modems fetch 1 KB. Gives the point, and with `capture=client1` each time from SYN to SYN-ACK there. */
export async function measureModem(run, settings) {
  const cwd = folderWith({
    'modem.yaml': {
      policy: 'wrr',
      backends: { count: 1 },
      clients: { count: 10, link: { rate: '56kbit', delay: '50ms' } },
      workload: { zipf: { files: 1, size: '1KB' }, warmup: 10, duration: '8s', rate: '15/s' },
    },
  });
  const flags = ['--json', '--out', 'out', ...settings.flatMap((setting) => ['--set', setting])];
  const { status, stdout, stderr } = await run(['run', 'modem.yaml', ...flags], { cwd });
  if (status !== 0) throw new Error(`The run ended with status ${status}:\n${stderr}`);
  const [point] = JSON.parse(stdout).points;
  return { point, handshakesMs: point.captures && handshakesIn(join(cwd, 'out/captures/client1.pcap')) };
}

function handshakesIn(file) {
  const frames = framesIn(readFileSync(file).subarray(FILE_HEADER_BYTES));
  const firstAtMs = (flags, portAt, port) =>
    frames.find(({ bytes }) => bytes[TCP_FLAGS_AT] === flags && bytes.readUInt16BE(portAt) === port)?.timeMs;
  const ports = frames
    .filter(({ bytes }) => bytes[TCP_FLAGS_AT] === SYN_ACK)
    .map(({ bytes }) => bytes.readUInt16BE(TO_PORT_AT));
  return ports.map((port) => firstAtMs(SYN_ACK, TO_PORT_AT, port) - firstAtMs(SYN, FROM_PORT_AT, port));
}
