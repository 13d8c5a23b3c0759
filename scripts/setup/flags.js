import { say } from './progress.js';
import { BAD_INPUT } from './project.js';

const FLAGS = {
  '--tests': 'also the tools that tests, labs and benchmarks use',
  '--netem': 'also QEMU, in which "npm run test:netem" boots a stock kernel',
  '--browser': 'also Chromium, unless there is one or CHROMIUM names a browser',
  '--latex': 'also LaTeX, with which "npm run test:docs" compiles the tables',
  '--figures': 'only what draws figures, and not emulation',
  '--monitor': 'only what "batonnet monitor" needs, and not emulation',
};

/** Gives `{ tests: true }` for `--tests`, and so on. Ends the program if an argument is not a flag. */
export function readFlags(args) {
  const unknown = args.find((arg) => !Object.hasOwn(FLAGS, arg));
  if (unknown === undefined) return Object.fromEntries(args.map((flag) => [flag.slice('--'.length), true]));

  const list = Object.entries(FLAGS).map(([flag, meaning]) => `  ${flag.padEnd(10)} ${meaning}`);
  const isHelp = unknown === '--help';
  say([`${isHelp ? '' : `there is no flag ${unknown}; `}the flags are:`, ...list].join('\n'));
  process.exit(isHelp ? 0 : BAD_INPUT);
}
