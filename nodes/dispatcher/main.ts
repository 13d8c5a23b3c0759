import { centralProgram, startCentralNode } from '../host/cluster-node.ts';
import { runProgram } from '../host/program.ts';

// A node that only decides.
runProgram((context) => centralProgram(startCentralNode(context)));
