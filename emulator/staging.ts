import { fileProblem, HostError } from '../common/errors.ts';
import type { ReplayPlan } from '../cluster/job/plan.ts';
import {
  DEFAULT_SITE_DIR,
  docrootDir,
  PRELOAD_FILE,
  SCOREBOARD_BYTES,
  SCOREBOARD_FILE,
  TARGETS_DIR,
  WANTED_FILE,
  workloadFile,
  WRITTEN_BYTES_FILE,
} from '../nodes/protocol/layout.ts';
import type { Topology } from '../topologies/topology.ts';
import type { Workload } from '../traces/workload.ts';
import { planFiles } from './file-plan.ts';
import { launchCommand } from './machine/programs.ts';
import { fileOf, type Installation, type Sandbox, type StagedFile, SWITCHES } from './runtimes/runtime.ts';
import { quoted, runScript, type Script } from './runtimes/script.ts';

// Puts into a sandbox the files that its hosts need. They are in memory, and go when it does.

/** The users' docroots, each by the path that it has inside. */
export function docrootsOf({ backends }: Topology): Record<string, string> {
  return Object.fromEntries(
    backends.flatMap(({ docroot }, group) => (docroot ? [[docrootDir(group), docroot]] : [])),
  );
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
  const purpose = "put the workload's files in memory";
  const remedy = 'Use a smaller workload.';
  await putFiles(sandbox, files, { purpose, remedy });
  const lines = ['umask 022', launchCommand(installation, 'stager').map(quoted).join(' ')];
  await runScript(sandbox, SWITCHES, { purpose, lines, remedy });
}
