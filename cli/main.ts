import { constants } from 'node:os';
import { Command, CommanderError } from 'commander';
import { runCleanups } from '../common/cleanup.ts';
import { BatonnetError, codeOf, ExitStatus } from '../common/errors.ts';
import { VERSION } from '../emulator/host/project.ts';
import { tell } from './output.ts';

const JSON_FLAG = ['--json', 'print one JSON document, and nothing else, on standard output'] as const;

const program = new Command('batonnet')
  .description('A packet-level emulator for web clusters.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see what is allowed.')
  .exitOverride();

function topologyCommand(name: string, description: string): Command {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'the topology, in YAML')
    .option('--set <key=value>', 'change a key by its dotted path; may be repeated', collect)
    .option(...JSON_FLAG);
}

let interrupted = false;
const finish = (status: number): void => void (process.exitCode = status);

// Each verb is loaded only when it is used.
topologyCommand('run', 'run every point of a topology, and write a report')
  .option('--engine <name>', 'the same as --set engine=NAME')
  .option('--out <folder>', 'where the report goes (default: a new folder under results/)')
  .option('--force', 'replace the results that --out already holds')
  .option('--runtime <name>', 'how hosts are isolated (default: namespaces)')
  .option('--strict', 'exit with status 4 if the fidelity verdict flags a point')
  .action(async (file, flags) => finish(await (await import('./run.ts')).run(file, flags)));

topologyCommand('exec', 'build the cluster without a workload, and run one command on a host')
  .usage('[options] <file> <host> -- <command...>')
  .argument('<host>', 'client1…, frontend or backend1…')
  .argument('<command...>', 'the command and its arguments')
  .option('--runtime <name>', 'how hosts are isolated (default: namespaces)')
  .action(async (file, host, command, flags) =>
    finish(await (await import('./exec.ts')).exec(file, host, command, flags)),
  );

topologyCommand('check', 'validate a topology, and show what would run')
  .option('--engine <name>', 'the same as --set engine=NAME')
  .action(async (file, flags) => finish(await (await import('./check.ts')).check(file, flags)));

program
  .command('init')
  .description('write a topology to start from')
  .argument('[file]', 'its name', 'topology.yaml')
  .option('--force', 'replace the file if it exists')
  .option(...JSON_FLAG)
  .action(async (file, flags) => finish((await import('./init.ts')).init(file, flags)));

program
  .command('doctor')
  .description('say what this machine can do, and how to mend what it cannot')
  .option(...JSON_FLAG)
  .action(async (flags) => finish(await (await import('./doctor.ts')).doctor(flags)));

const trace = program.command('trace').description('work with workloads');
trace
  .command('stats')
  .description('say what an access log holds, and what would be replayed')
  .argument('<file>', 'a Common or Combined log, plain or gzip')
  .option(...JSON_FLAG)
  .action(async (file, flags) => finish(await (await import('./trace.ts')).stats(file, flags)));

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.once(signal, () => {
    interrupted = true;
    void runCleanups().finally(() => process.exit(128 + constants.signals[signal]));
  });
}

// A reader such as `head` may leave early. The run still has its report to write.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'EIO') throw error;
  });
}

program.parseAsync().catch((error: unknown) => {
  if (interrupted) return; // whatever failed, failed because we are closing it
  if (error instanceof CommanderError)
    return finish(error.exitCode === 0 ? ExitStatus.done : ExitStatus.badInput);
  if (!(error instanceof BatonnetError)) throw error;
  tell(error.message);
  finish(error.exitStatus);
});
