import { posix } from 'node:path';
import { fileProblem, HostError } from '../common/errors.ts';
import type { Job } from '../cluster/job/job.ts';
import {
  defaultSiteDir,
  docrootDir,
  PRELOAD_FILE,
  SCOREBOARD_BYTES,
  SCOREBOARD_FILE,
  TARGET_URL_PREFIX,
  targetsDir,
  WANTED_FILE,
  workloadFile,
  WRITTEN_BYTES_FILE,
} from '../nodes/protocol/layout.ts';
import type { Topology } from '../topologies/topology.ts';
import { type FilePlan, planFiles } from './file-plan.ts';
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
      `mkdir -p ${targetsDir()} ${defaultSiteDir()}`,
      `echo '<h1>This is a Batonnet cluster.</h1>' > ${defaultSiteDir()}/index.html`,
      // For a server that knows only its docroot. The link is relative, so that it holds on a real disk too.
      `ln -s ${posix.relative(defaultSiteDir(), targetsDir())} ${posix.resolve(defaultSiteDir() + TARGET_URL_PREFIX)}`,
    ],
    remedy: 'Free some memory.',
  });
}

/** Shares the workload with the hosts, and has the files written that the replay will ask for. */
export async function stageWorkload(
  sandbox: Sandbox,
  installation: Installation,
  job: Pick<Job, 'topology' | 'workload' | 'plan'>,
  { wanted, writtenBytes, memoryBytes }: FilePlan = planFiles(job),
): Promise<void> {
  const files = [
    ...Object.entries(job.workload).map(([field, value]) =>
      fileOf(workloadFile(field), typeof value === 'number' ? Float64Array.of(value) : value),
    ),
    fileOf(WANTED_FILE, wanted),
    fileOf(WRITTEN_BYTES_FILE, Float64Array.of(writtenBytes)),
    fileOf(SCOREBOARD_FILE, Buffer.alloc(SCOREBOARD_BYTES)),
  ];
  const purpose = "put the workload's files in memory";
  const remedy = 'Use a smaller workload.';
  await putFiles(sandbox, files, { purpose, remedy });
  if (memoryBytes > 0) await runToEnd(sandbox, installation, 'stager', { purpose, remedy });
}

/** Runs one of the programs that set something up from inside the cluster. */
export async function runToEnd(
  sandbox: Sandbox,
  installation: Installation,
  program: 'stager' | 'disks',
  script: Omit<Script, 'lines'>,
): Promise<void> {
  const lines = ['umask 022', launchCommand(installation, program).map(quoted).join(' ')];
  await runScript(sandbox, SWITCHES, { ...script, lines });
}
