import { startChild } from '../host/child.ts';
import { ownHost, runProgram } from '../host/program.ts';

// A user's own host. It runs its command, if it has one, and its NICs are counted like any other's.
runProgram((context) => {
  const { command, folder } = context.topology.hosts![ownHost(context).index];
  if (command === undefined) return { sample: () => ({ counters: {} }) };
  // The shell stays once the command has ended well, so that its CPU time can still be read.
  const script = 'sh -c "$1" && exec sleep infinity';
  const { cpuSeconds } = startChild({
    label: 'Its command',
    command: ['sh', '-c', script, 'sh', command],
    mayFork: true,
    cwd: folder,
  });
  return { sample: () => ({ counters: { cpuSeconds: cpuSeconds() } }) };
});
