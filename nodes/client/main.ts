import { runProgram } from '../host/program.ts';
import { Replayer } from './replayer.ts';

// A client host is idle until it is told to replay.
runProgram((context) => {
  let replayer: Replayer | undefined;
  return {
    replay: (plan) => (replayer = new Replayer(context, plan)),
    sample: () => replayer?.sample() ?? { counters: {} },
  };
});
