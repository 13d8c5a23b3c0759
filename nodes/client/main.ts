import { runProgram } from '../host/program.ts';
import { TcpReplayer } from './replayer.ts';

// A client host is idle until it is told to replay.
runProgram((context) => {
  let replayer: TcpReplayer | undefined;
  return {
    replay: (plan) => (replayer = new TcpReplayer(context, plan)),
    stop: () => replayer?.stop(),
    endRecords: () => replayer?.endRecords(),
    setService: (node, isServing) => replayer?.addressees.setListed(node, isServing),
    sample: (isBrief) => replayer?.sample(isBrief) ?? { counters: {} },
  };
});
