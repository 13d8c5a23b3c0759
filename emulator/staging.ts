import { closeSync, copyFileSync, mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { fileProblem, HostError } from '../common/errors.ts';
import { countOf, formatBytes, KB, sum } from '../common/numbers.ts';
import type { ReplayPlan } from '../engine/plan.ts';
import { contentAt } from '../nodes/protocol/documents.ts';
import {
  DEFAULT_SITE_DIR,
  PRELOAD_FILE,
  SCOREBOARD_BYTES,
  SCOREBOARD_FILE,
  TARGETS_DIR,
  workloadFile,
} from '../nodes/protocol/layout.ts';
import { targetAt, type Workload } from '../traces/workload.ts';
import type { Sandbox } from './runtimes/runtime.ts';

// Puts into a sandbox the files that its hosts need. They are in memory, and go when it does.

/** A file takes whole pages, and an inode besides. */
const FILE_OVERHEAD_BYTES = 4 * KB;
/** Beyond this many requests, it is quicker to write every file than to find those that are asked for. */
const MOST_REQUESTS_SCANNED = 20_000_000;

export function stageServers(sandbox: Sandbox, build: string): void {
  copyFileSync(join(build, 'preload.so'), sandbox.pathOf(PRELOAD_FILE));
  for (const folder of [TARGETS_DIR, DEFAULT_SITE_DIR])
    mkdirSync(sandbox.pathOf(folder), { recursive: true });
  writeFileSync(sandbox.pathOf(`${DEFAULT_SITE_DIR}/index.html`), '<h1>This is a Batonnet cluster.</h1>\n');
}

/** Writes the files that the replay will ask for, and shares the workload with the clients. */
export function stageWorkload(sandbox: Sandbox, workload: Workload, plan: ReplayPlan): void {
  const targets = targetsToStage(workload, plan);
  try {
    for (const target of targets)
      writeTarget(sandbox.pathOf(TARGETS_DIR + target), target, workload.sizes[target]);
    for (const [field, value] of Object.entries(workload)) {
      writeFileSync(
        sandbox.pathOf(workloadFile(field)),
        typeof value === 'number' ? Float64Array.of(value) : value,
      );
    }
    writeFileSync(sandbox.pathOf(SCOREBOARD_FILE), Buffer.alloc(SCOREBOARD_BYTES));
  } catch (error) {
    throw new HostError(
      `Cannot put the workload's files in memory: ${fileProblem(error)}. Use a smaller workload.`,
    );
  }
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

function writeTarget(path: string, target: number, sizeBytes: number): void {
  const fd = openSync(path, 'w');
  try {
    for (let written = 0; written < sizeBytes;)
      written += writeSync(fd, contentAt(target, written, sizeBytes - written));
  } finally {
    closeSync(fd);
  }
}
