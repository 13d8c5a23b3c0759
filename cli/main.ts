import { Command, CommanderError, Option } from 'commander';
import { BatonnetError, ExitStatus } from '../common/errors.ts';
import { VERSION } from '../emulator/machine/project.ts';
import { endOnSignals, isInterrupted } from './parts/ending.ts';
import { failIfOutputIsLost } from './parts/lost-output.ts';
import { tell } from './parts/output.ts';

const JSON_FLAG = ['--json', 'print one JSON document, and nothing else, on standard output'] as const;
const RUNTIME_FLAG = [
  '--runtime <name>',
  'how hosts are isolated: namespaces (the default) or docker',
] as const;
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const SET_FLAG = ['--set <key=value>', 'change a key by its dotted path; may be repeated', collect] as const;
const ENGINE_FLAG = ['--engine <name>', 'emulate, simulate or model; the same as --set engine=NAME'] as const;
const OUT_FLAG = ['--out <folder>', 'where the report goes (default: a new folder under results/)'] as const;
const FORCE_FLAG = ['--force', 'replace the results that --out already holds'] as const;
const FORCE_FILE_FLAG = ['--force', 'replace the file if it exists'] as const;
const STRICT_FLAG = ['--strict', 'exit with status 4 if the fidelity verdict flags a point'] as const;
const JOBS_FLAG = [
  '--jobs <count>',
  'how many points run at once, each on cores of its own (default: what the machine has to spare)',
] as const;
const PRESET_FLAG = ['--preset <name>', 'a synthetic workload, in place of a file'] as const;
const LIVE_FLAG = ['--live', 'serve a page on loopback that shows it as it goes'] as const;
const LIVE_PORT_FLAG = ['--live-port <port>', 'the same, on this port (default: any that is free)'] as const;

const program = new Command('batonnet')
  .description('A packet-level emulator for web clusters.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see what is allowed.')
  .exitOverride();

function topologyCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'the topology, in YAML, or a folder that a run wrote')
    .option(...SET_FLAG)
    .option(...JSON_FLAG);
}

function byHandCommand(name: string, description: string): Command {
  return topologyCommand(name, description)
    .option(...RUNTIME_FLAG)
    .option('--out <folder>', "where the topology's captures go (default: a new folder under results/)")
    .option('--force', 'replace the captures that --out already holds');
}

const finish = (status: number): void => void (process.exitCode = status);

// Each verb is loaded only when it is used.
topologyCommand('run', 'run every point of a topology, and write a report')
  .option(...ENGINE_FLAG)
  .option(...OUT_FLAG)
  .option(...FORCE_FLAG)
  .option(...RUNTIME_FLAG)
  .option(...STRICT_FLAG)
  .option(...JOBS_FLAG)
  .option(...LIVE_FLAG)
  .option(...LIVE_PORT_FLAG)
  .option('--shard <i/n>', 'run only the i-th of every n points')
  .addOption(
    new Option('--resume', 'finish an interrupted run: the one in --out, or the latest').conflicts('force'),
  )
  .addOption(
    new Option('--slurm', 'run the shards as a Slurm job array, and merge them').conflicts([
      'shard',
      'force',
      'live',
      'livePort',
    ]),
  )
  .option('--shards <count>', 'how many, with --slurm (default: one for each point, up to 100)')
  .action(async (file, flags, command) => {
    if (flags.slurm) return finish(await (await import('./parts/run-on-slurm.ts')).runOnSlurm(file, flags));
    if (flags.shards) command.error('--shards needs --slurm. For one shard, write --shard 1/3.');
    finish(await (await import('./run.ts')).run(file, flags));
  });

program
  .command('report')
  .description('draw saved results again, or merge the shards of a sweep')
  .argument('<folder...>', 'what runs wrote')
  .option(
    '--out <folder>',
    'where the report goes (default: the one folder given, or a new one under results/)',
  )
  .option(...FORCE_FLAG)
  .option(...JSON_FLAG)
  .action(async (folders, flags) => finish(await (await import('./report.ts')).report(folders, flags)));

program
  .command('reproduce')
  .description("draw a paper's figures, and set its claims beside ours")
  .argument('<paper>', 'lard, press, phttp, hash-routing, enma or all')
  .option('--quick', 'fewer points and shorter workloads')
  .option(
    '--trace <[name=]log>',
    'a real log in place of the main synthetic one, or of the one named; may be repeated',
    collect,
  )
  .option('--synthetic', 'keep the synthetic workloads, even if trace fetch has got a real log')
  .option('--only <part>', 'run only this part of the paper; may be repeated', collect)
  .option(...SET_FLAG)
  .option(...OUT_FLAG)
  .option(...FORCE_FLAG)
  .addOption(new Option('--resume', 'run only what --out does not yet hold').conflicts('force'))
  .option(...RUNTIME_FLAG)
  .option(...STRICT_FLAG)
  .option(...JOBS_FLAG)
  .option(...JSON_FLAG)
  .action(async (paper, flags) => finish(await (await import('./reproduce.ts')).reproduce(paper, flags)));

program
  .command('score')
  .description('score a policy of your own against LARD/R')
  .argument('<module>', 'the policy, in TypeScript or JavaScript')
  .option('--topology <file>', "the trials, one for each point (default: the policy lab's)")
  .option(...SET_FLAG)
  .option(...JSON_FLAG)
  .action(async (module, flags) => finish(await (await import('./score.ts')).score(module, flags)));

byHandCommand('exec', 'build the cluster without a workload, and run one command on a host')
  .usage('[options] <file> <host> -- <command...>')
  .argument('<host>', 'client1…, frontend, dispatcher or backend1…')
  .argument('<command...>', 'the command and its arguments')
  .action(async (file, host, command, flags) =>
    finish(await (await import('./exec.ts')).exec(file, host, command, flags)),
  );

byHandCommand('shell', 'build the cluster, and take commands from a prompt or from standard input').action(
  async (file, flags) => finish(await (await import('./shell.ts')).shell(file, flags)),
);

program
  .command('attach')
  .description('open a terminal on a host of a running shell')
  .usage('[options] <host> [-- command...]')
  .argument('<host>', 'client1…, frontend or backend1…')
  .argument('[command...]', 'a command to run there, in place of a terminal')
  .option('--to <shell>', "which shell, if several run: its topology's name or its process number")
  .action(async (host, command, flags) =>
    finish(await (await import('./attach.ts')).attach(host, command, flags)),
  );

program
  .command('monitor')
  .description("judge a web server's health from its packets")
  .argument('[capture]', 'a pcap or pcapng file; - is standard input')
  .option('--interface <name>', 'listen there, in place of a file; any is all of them')
  .option('--duration <time>', 'with --interface: end after so long (default: at Ctrl-C)')
  .option('--interval <time>', 'the step of the series (default: 1s)')
  .option('--timeout <time>', 'a client that waits so long has timed out (default: 30s)')
  .option(
    '--server <address:port>',
    'only connections to this address, port or both; may be repeated',
    collect,
  )
  .option('--alert <command>', 'a shell command to run at each change of state')
  .option('--out <folder>', 'write a page, figures, CSV and JSON there')
  .option('--force', 'replace what --out already holds')
  .option(...LIVE_FLAG)
  .option(...LIVE_PORT_FLAG)
  .option(...JSON_FLAG)
  .action(async (file, flags) => finish(await (await import('./monitor.ts')).monitor(file, flags)));

topologyCommand('check', 'validate a topology, and show what would run')
  .option(...ENGINE_FLAG)
  .action(async (file, flags) => finish(await (await import('./check.ts')).check(file, flags)));

program
  .command('init')
  .description('write a topology to start from')
  .argument('[file]', 'its name', 'topology.yaml')
  .option(...FORCE_FILE_FLAG)
  .option(...JSON_FLAG)
  .action(async (file, flags) => finish((await import('./init.ts')).init(file, flags)));

program
  .command('doctor')
  .description('say what this machine can do, and how to mend what it cannot')
  .option(...RUNTIME_FLAG)
  .option(...JSON_FLAG)
  .action(async (flags) => finish(await (await import('./doctor.ts')).doctor(flags)));

const trace = program.command('trace').description('work with workloads');
const LOG_FILES = 'an access log, or the files of a rotated one; - is standard input';

function logCommand(name: string, description: string): Command {
  return trace
    .command(name)
    .description(description)
    .option(
      '--format <format>',
      "a format's name, or a format string of Apache or nginx (default: found by content)",
    )
    .option('--columns <pairs>', 'which column holds what, by name or number, such as url=Path,size=3')
    .option('--time-format <name>', 'how to read unclear times: day-first, month-first, milliseconds…')
    .option(
      '--duration-unit <unit>',
      'of durations, where the format does not fix it: seconds, milliseconds…',
    )
    .option('--default-size <size>', 'for the targets that the log gives no size, such as 8KB')
    .option('--max-malformed <share>', "how many of a file's lines may be malformed (default: 10%)");
}

logCommand('convert', 'write a log as a compact trace with no names in it, which loads fast')
  .argument('<file...>', LOG_FILES)
  .requiredOption('--out <file>', 'where the trace goes')
  .option(...FORCE_FILE_FLAG)
  .option(...JSON_FLAG)
  .action(async (files, flags) => finish(await (await import('./trace-convert.ts')).convert(files, flags)));

logCommand('stats', 'say what an access log or a preset holds, and what would be replayed')
  .argument('[file...]', LOG_FILES)
  .option(...PRESET_FLAG)
  .option('--out <folder>', 'draw its popularity, miss ratios, reuse distances and arrivals there')
  .option('--force', 'replace the figures that --out already holds')
  .option(...JSON_FLAG)
  .action(async (files, flags) => finish(await (await import('./trace-stats.ts')).stats(files, flags)));

trace
  .command('fetch')
  .description('download a public log of the Internet Traffic Archive, and print its path')
  .argument('<name>', 'clarknet, nasa or saskatchewan')
  .option('--from <url>', "a mirror: the address of a folder that has the archive's files")
  .option(...JSON_FLAG)
  .action(async (name, flags) => finish(await (await import('./trace-fetch.ts')).fetchLog(name, flags)));

trace
  .command('generate')
  .description("write a preset, or a topology's workload, as a Common log")
  .argument('[file]', 'a topology, in YAML')
  .option(...PRESET_FLAG)
  .option('--requests <count>', 'the same as --set workload.requests=COUNT')
  .option('--seed <number>', 'the same as --set seed=NUMBER')
  .option(...SET_FLAG)
  .option('--out <file>', 'where the log goes; .gz compresses it (default: standard output)')
  .option(...FORCE_FILE_FLAG)
  .option(...JSON_FLAG)
  .action(async (file, flags) => finish(await (await import('./trace-generate.ts')).generate(file, flags)));

endOnSignals();
failIfOutputIsLost();

program.parseAsync().catch((error: unknown) => {
  if (isInterrupted()) return; // whatever failed, failed because we are closing it
  if (error instanceof CommanderError)
    return finish(error.exitCode === 0 ? ExitStatus.done : ExitStatus.badInput);
  if (!(error instanceof BatonnetError)) throw error;
  tell(error.message);
  finish(error.exitStatus);
});
