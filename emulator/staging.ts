import { totalmem } from 'node:os';
import { fileProblem, HostError } from '../common/errors.ts';
import { countOf, formatBytes, KB, sum } from '../common/numbers.ts';
import type { ReplayPlan } from '../engine/plan.ts';
import { contentAt } from '../nodes/protocol/documents.ts';
import {
  DEFAULT_SITE_DIR,
  docrootDir,
  PRELOAD_FILE,
  SCOREBOARD_BYTES,
  SCOREBOARD_FILE,
  TARGETS_DIR,
  workloadFile,
} from '../nodes/protocol/layout.ts';
import type { Topology } from '../topologies/topology.ts';
import { targetAt, type Workload } from '../traces/workload.ts';
import { type Installation, type Sandbox, type StagedFile, SWITCHES } from './runtimes/runtime.ts';
import { quoted, runScript } from './runtimes/script.ts';

// Puts into a sandbox the files that its hosts need. They are in memory, and go when it does.

/** A file takes whole pages, and an inode besides. */
const FILE_OVERHEAD_BYTES = 4 * KB;
/** Beyond this many requests, it is quicker to write every file than to find those that are asked for. */
const MOST_REQUESTS_SCANNED = 20_000_000;

/** The users' docroots, each by the path that it has inside. */
export function docrootsOf({ backends }: Topology): Record<string, string> {
  return Object.fromEntries(
    backends.flatMap(({ docroot }, group) => (docroot ? [[docrootDir(group), docroot]] : [])),
  );
}

export function fileOf(path: string, data: string | ArrayBufferView): StagedFile {
  const bytes =
    typeof data === 'string' ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return { path, sizeBytes: bytes.length, content: [bytes] };
}

export async function stageServers(sandbox: Sandbox, { programsFolder }: Installation): Promise<void> {
  await runScript(sandbox, SWITCHES, {
    purpose: "put the servers' files in memory",
    lines: [
      'umask 022',
      `cp ${quoted(`${programsFolder}/preload.so`)} ${PRELOAD_FILE}`,
      `mkdir -p ${TARGETS_DIR} ${DEFAULT_SITE_DIR}`,
      `echo '<h1>This is a Batonnet cluster.</h1>' > ${DEFAULT_SITE_DIR}/index.html`,
    ],
    remedy: 'Free some memory.',
  });
}

/** Writes the files that the replay will ask for, and shares the workload with the clients. */
export async function stageWorkload(sandbox: Sandbox, workload: Workload, plan: ReplayPlan): Promise<void> {
  const targets = targetsToStage(workload, plan);
  function* files(): Generator<StagedFile> {
    for (const target of targets) {
      const sizeBytes = workload.sizes[target];
      yield { path: TARGETS_DIR + target, sizeBytes, content: contentOf(target, sizeBytes) };
    }
    for (const [field, value] of Object.entries(workload))
      yield fileOf(workloadFile(field), typeof value === 'number' ? Float64Array.of(value) : value);
    yield fileOf(SCOREBOARD_FILE, Buffer.alloc(SCOREBOARD_BYTES));
  }
  await sandbox.put(files()).catch((error: unknown) => {
    throw new HostError(
      `Cannot put the workload's files in memory: ${fileProblem(error)}. Use a smaller workload.`,
    );
  });
}

/** The targets that the replay can reach. Throws if they would not fit in memory. */
export function targetsToStage(workload: Workload, { firstRequest, totalRequests }: ReplayPlan): number[] {
  const { sizes } = workload;
  const wanted = new Uint8Array(sizes.length);
  if (totalRequests > MOST_REQUESTS_SCANNED) wanted.fill(1);
  else
    for (let index = 0; index < totalRequests; index++) wanted[targetAt(workload, firstRequest + index)] = 1;

  const targets = [...wanted.keys()].filter((target) => wanted[target]);
  const bytes = sum(targets.map((target) => sizes[target] + FILE_OVERHEAD_BYTES));
  const roomBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2;
  if (bytes > roomBytes) {
    throw new HostError(
      `The workload's ${countOf(targets.length, 'file')} take ${formatBytes(bytes)}, and must fit in half of this ` +
        `machine's memory (${formatBytes(roomBytes)}). Replay a part of it with workload.requests, or use a larger machine.`,
    );
  }
  return targets;
}

function* contentOf(target: number, sizeBytes: number): Generator<Uint8Array> {
  for (let given = 0; given < sizeBytes;) {
    const bytes = contentAt(target, given, sizeBytes - given);
    given += bytes.length;
    yield bytes;
  }
}
