import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stringify } from 'yaml';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(PROJECT, 'bin/batonnet');
export const DEMO = join(PROJECT, 'topologies/examples/demo.yaml');
/** A folder with nasa-1995-08-01.log.gz. Tests that need it are skipped without it. */
export const TEST_DATA = process.env.BATONNET_TEST_DATA;

/** Holds every folder that `folderWith` makes. */
export const SCRATCH = mkdtempSync(join(tmpdir(), 'batonnet-test-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

/** A new folder with these files. An object is written as YAML. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(SCRATCH, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : stringify(content),
    );
  }
  return folder;
}

/** Starts the real command. `done` gives its status and output, and `sees` waits for text on standard error. */
export function start(args, { launcher = [process.execPath, BIN], input, ...options } = {}) {
  const child = spawn(launcher[0], [...launcher.slice(1), ...args], {
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    ...options,
  });
  if (input !== undefined) child.stdin.end(input);
  const chunks = [];
  let stderr = '';
  child.stdout.on('data', (bytes) => chunks.push(bytes));
  child.stderr.on('data', (bytes) => (stderr += bytes));
  const done = new Promise((resolve) =>
    child.on('close', (status, signal) => {
      const bytes = Buffer.concat(chunks);
      resolve({ status, signal, bytes, stdout: bytes.toString(), stderr });
    }),
  );
  return { child, done, sees: (text) => until(() => stderr.includes(text), `"${text}"`) };
}

export const batonnet = (args, options) => start(args, options).done;

/** Runs a topology, and gives its results. Throws if the command fails. */
export async function runTopology(topology, files = {}, flags = []) {
  const cwd = folderWith({ ...files, 'topology.yaml': topology });
  const { status, stdout, stderr } = await batonnet(['run', 'topology.yaml', '--json', ...flags], { cwd });
  if (status !== 0) throw new Error(`batonnet run exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Runs a command on a host of a topology. */
export function execOn(topology, host, command, files = {}, flags = []) {
  const cwd = folderWith({ ...files, 'topology.yaml': topology });
  return batonnet(['exec', 'topology.yaml', host, ...flags, '--', ...command], { cwd });
}

/** Waits for a condition. The limit is only there so that a broken test ends. */
export async function until(condition, what) {
  for (let tries = 0; tries < 6000; tries++) {
    const value = condition();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** The same for a shell script: await 'CONDITION'. */
export const AWAIT = `
  await() { for try in $(seq 600); do eval "$1" && return; sleep 0.05; done; echo "never: $1" >&2; exit 1; }`;

/** Sets $frontend to the id of the front-end's process. */
export const FIND_FRONTEND =
  "frontend=$(grep -lsa '^batonnet frontend' /proc/[0-9]*/cmdline | cut -d / -f 3)";

export const logLine = (url, size, status = 200, method = 'GET') =>
  `host - - [01/Aug/1995:06:00:00 +0000] "${method} ${url} HTTP/1.0" ${status} ${size}`;
