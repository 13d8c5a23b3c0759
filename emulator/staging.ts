import { fileProblem, HostError } from '../common/errors.ts';
import { countOf, formatBytes, GB, KB, sum } from '../common/numbers.ts';
import type { Job } from '../engine/job.ts';
import { carriedRequestsOf, lastEndOf, type ReplayPlan } from '../engine/plan.ts';
import {
  DEFAULT_SITE_DIR,
  docrootDir,
  LARGEST_DOCUMENT_BYTES,
  PRELOAD_FILE,
  SCOREBOARD_BYTES,
  SCOREBOARD_FILE,
  TARGETS_DIR,
  WANTED_FILE,
  workloadFile,
  WRITTEN_BYTES_FILE,
} from '../nodes/protocol/layout.ts';
import { backendsOf, type Topology } from '../topologies/topology.ts';
import { targetAt, type Workload } from '../traces/workload.ts';
import { machineBytes } from './host/capacity.ts';
import { launchCommand } from './host/programs.ts';
import { type Installation, type Sandbox, type StagedFile, SWITCHES } from './runtimes/runtime.ts';
import { quoted, runScript, type Script } from './runtimes/script.ts';

// Puts into a sandbox the files that its hosts need. They are in memory, and go when it does.

/** A file takes whole pages, and an inode besides. */
const [PAGE_BYTES, INODE_BYTES] = [4 * KB, KB];
/** More would make every point slow to start. */
const MOST_BYTES_WRITTEN = 2 * GB;
const WRITTEN_BYTES_TRIED = [Infinity, 64 * KB, PAGE_BYTES];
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

export async function putFiles(
  sandbox: Sandbox,
  files: StagedFile[],
  { purpose, remedy }: Omit<Script, 'lines'>,
): Promise<void> {
  await sandbox.put(files).catch((error: unknown) => {
    throw new HostError(`Cannot ${purpose}: ${fileProblem(error)}. ${remedy}`);
  });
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

/** Shares the workload with the hosts, and has the files written that the replay will ask for. */
export async function stageWorkload(
  sandbox: Sandbox,
  installation: Installation,
  workload: Workload,
  plan: ReplayPlan,
): Promise<void> {
  const { wanted, writtenBytes } = planFiles(workload, plan);
  const files = [
    ...Object.entries(workload).map(([field, value]) =>
      fileOf(workloadFile(field), typeof value === 'number' ? Float64Array.of(value) : value),
    ),
    fileOf(WANTED_FILE, wanted),
    fileOf(WRITTEN_BYTES_FILE, Float64Array.of(writtenBytes)),
    fileOf(SCOREBOARD_FILE, Buffer.alloc(SCOREBOARD_BYTES)),
  ];
  const [purpose, remedy] = ["put the workload's files in memory", 'Use a smaller workload.'];
  await putFiles(sandbox, files, { purpose, remedy });
  const lines = ['umask 022', launchCommand(installation, 'stager').map(quoted).join(' ')];
  await runScript(sandbox, SWITCHES, { purpose, lines, remedy });
}

export interface FilePlan {
  /** By target: 1 if the replay can reach it. */
  wanted: Uint8Array;
  /** How much of each file is written. The rest is a hole. */
  writtenBytes: number;
}

/** Throws if the files would not fit in memory even as holes. */
export function planFiles(workload: Workload, plan: ReplayPlan): FilePlan {
  const { firstRequest, totalRequests } = plan;
  const { sizes } = workload;
  const wanted = new Uint8Array(sizes.length);
  if (totalRequests > MOST_REQUESTS_SCANNED) wanted.fill(1);
  else for (let at = firstRequest, end = lastEndOf(plan); at < end; at++) wanted[targetAt(workload, at)] = 1;
  for (const request of carriedRequestsOf(plan)) wanted[targetAt(workload, request)] = 1;

  const memoryWith = (writtenBytes: number): number =>
    sizes.reduce(
      (total, size, target) =>
        total +
        wanted[target] * (INODE_BYTES + PAGE_BYTES * Math.ceil(Math.min(size, writtenBytes) / PAGE_BYTES)),
      0,
    );
  const memoryBytes = machineBytes();
  const roomBytes = Math.min(MOST_BYTES_WRITTEN, memoryBytes / 4);
  const writtenBytes = WRITTEN_BYTES_TRIED.find((bytes) => memoryWith(bytes) <= roomBytes) ?? 0;
  if (memoryWith(writtenBytes) > memoryBytes / 2) {
    throw new HostError(
      `The workload's ${countOf(sum(wanted), 'file')} take ${formatBytes(memoryWith(0))} even with no content, and must fit in half of this ` +
        `machine's memory (${formatBytes(memoryBytes / 2)}). Replay a part of it with workload.requests, or use the simulator.`,
    );
  }
  return { wanted, writtenBytes };
}

/** Real caches hold real bytes. Throws if this machine has no room for them. */
export function checkCachesFit({ topology, workload }: Job, wanted: Uint8Array): void {
  const sizes = workload.sizes.map((size, target) => size * wanted[target]);
  const remedy = 'Replay less of the workload, or use the simulator.';
  if (sizes.some((size) => size > LARGEST_DOCUMENT_BYTES))
    throw new HostError(
      `An emulated cache carries files of ${formatBytes(LARGEST_DOCUMENT_BYTES)} at most, and the workload has a larger one. ${remedy}`,
    );
  const dataBytes = sizes.reduce((total, size) => total + size, 0);
  const heldBytes = sum(backendsOf(topology).map(({ cacheBytes }) => Math.min(cacheBytes, dataBytes)));
  if (heldBytes > machineBytes() / 2)
    throw new HostError(
      `The caches could come to hold ${formatBytes(heldBytes)}, which is over half of this machine's memory. Make them smaller. ${remedy}`,
    );
}
