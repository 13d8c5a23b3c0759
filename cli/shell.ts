import { ExitStatus, InputError } from '../common/errors.ts';
import { runtimeOf } from '../emulator/runtimes/registry.ts';
import { tether } from '../emulator/runtimes/tether.ts';
import { startSpeedChanges } from '../emulator/run/faults.ts';
import { stageWorkload } from '../emulator/staging.ts';
import { JobLoader } from '../experiments/jobs/job-loader.ts';
import { completionsOf, runLine } from './shell/commands.ts';
import { newShellFile, registerShell } from './shell/directory.ts';
import { planFor } from './shell/load.ts';
import { Prompt } from './shell/prompt.ts';
import { Session } from './shell/session.ts';
import { hostsOf } from '../topologies/hosts.ts';
import { loadExperiment, loadForShell } from '../topologies/loader/load.ts';
import type { Experiment } from '../topologies/topology.ts';
import { type ByHandFlags, NEEDS_EMULATION, useByHand } from './parts/by-hand.ts';
import { firstPointOf } from './parts/options.ts';
import { print, tell, warn } from './parts/output.ts';

/** `batonnet shell`: builds the cluster, and takes commands from a prompt or from a script on standard input. */
export async function shell(file: string, flags: ByHandFlags): Promise<number> {
  const { topology } = firstPointOf(experimentFor(file, flags.set ?? []));
  const { workload, warnings, policyCode, replacementCodes } = await new JobLoader().load(topology);
  warnings.forEach(warn);
  if (topology.faults!.some(({ kind }) => kind !== 'slow'))
    tell("The file's faults are not scheduled here. Type them, as in: crash backend1");
  const plan = planFor(workload);
  const prompt = new Prompt(tell);

  const setup: Parameters<typeof useByHand>[2] = {
    policyCode,
    replacementCodes,
    commandHosts: hostsOf(topology).map(({ name }) => name),
    stage: (sandbox, installation) => stageWorkload(sandbox, installation, { topology, workload, plan }),
    onNote: (text) => prompt.say(text),
  };
  return useByHand(topology, flags, setup, async (cluster, startMs) => {
    for (const host of cluster.hosts) await startSpeedChanges(cluster, host, startMs);
    const shellFile = newShellFile();
    const variables = await tether([shellFile]);
    const session = new Session(cluster, workload, {
      print: flags.json ? tell : print,
      output: flags.json ? 'stderr' : 'stdout',
      tell: (text) => prompt.say(text),
      hasTerminal: prompt.isTerminal,
      variables,
    });
    const withdraw = registerShell(shellFile, cluster, runtimeOf(flags));
    if (prompt.isTerminal)
      tell('The cluster is up. Type help for the commands, and exit or Ctrl-D to remove it.');
    try {
      for await (const { text, number, signal } of prompt.lines((line) => completionsOf(session, line))) {
        try {
          await runLine(session, text, signal);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          tell(prompt.isTerminal ? error.message : `standard input:${number}  ${error.message}`);
          // A script's later lines would run on a cluster that is not as its writer meant.
          if (!prompt.isTerminal) return ExitStatus.badInput;
        }
        if (session.exitStatus !== undefined) return session.exitStatus;
      }
      return ExitStatus.done;
    } finally {
      withdraw();
      await session.load.stop();
    }
  }).finally(() => prompt.close());
}

function experimentFor(file: string, settings: string[]): Experiment {
  const { engine, workload } = loadExperiment(file, settings).points[0].topology;
  if (engine !== 'emulate') tell(NEEDS_EMULATION);
  if (workload === undefined)
    tell('The file has no workload, so "load start" asks for 400 synthetic files of 32 KB.');
  return loadForShell(file, [
    ...settings,
    ...(engine === 'emulate' ? [] : ['engine=emulate']),
    ...(workload ? [] : ['workload={ zipf: {} }']),
  ]);
}
