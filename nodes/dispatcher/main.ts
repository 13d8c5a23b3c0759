import { programOf, startDeciding } from '../decide/deciding-node.ts';
import { runProgram } from '../host/program.ts';

// A node that only decides.
runProgram((context) => {
  const node = startDeciding(context);
  return programOf(node, () => node.decider.counters());
});
