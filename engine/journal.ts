import { RunError } from '../common/errors.ts';
import type { Memory } from '../hardware/backend-machine.ts';
import type { Dispatcher } from '../policies/dispatcher.ts';

// How an emulated run takes its state from a simulated one. The simulator notes all that happens to the policy
// and to each cache, and the real nodes go through the notes again. That works for any policy, a user's too.

/** In place of a target: a request has left the node. */
const RELEASE = -1;
const NUMBERS_A_STEP = 3;

export interface Journal {
  /** For each step, its time, its target and its node. */
  dispatcher: Float64Array;
  /** For each back-end, the targets that were looked up, and as ~target those that were added. */
  caches: Int32Array[];
}

export class JournalWriter {
  private readonly steps: Float64Array;
  private length = 0;
  private readonly caches: number[][] = [];

  constructor(requests: number) {
    this.steps = new Float64Array(2 * requests * NUMBERS_A_STEP);
  }

  admit(timeMs: number, target: number, node: number): void {
    this.steps[this.length++] = timeMs;
    this.steps[this.length++] = target;
    this.steps[this.length++] = node;
  }

  release(timeMs: number, node: number): void {
    this.admit(timeMs, RELEASE, node);
  }

  /** Call it for each back-end in turn, and give the back-end the result. */
  watch(memory: Memory): Memory {
    const uses: number[] = [];
    this.caches.push(uses);
    return {
      lookUp(target) {
        uses.push(target);
        return memory.lookUp(target);
      },
      add(target, sizeBytes) {
        uses.push(~target);
        memory.add(target, sizeBytes);
      },
    };
  }

  finish(): Journal {
    return {
      dispatcher: this.steps.subarray(0, this.length),
      caches: this.caches.map((uses) => Int32Array.from(uses)),
    };
  }
}

export function restoreCache(memory: Memory, uses: Int32Array, sizes: Float64Array): void {
  for (const target of uses) {
    if (target >= 0) memory.lookUp(target);
    else memory.add(~target, sizes[~target]);
  }
}

/** A new dispatcher that has been through the steps. Its clock goes on from the last, at the pace of `nowMs`. */
export function restoreDispatcher(
  create: (nowMs: () => number) => Dispatcher,
  steps: Float64Array,
  nowMs: () => number,
): Dispatcher {
  let stepMs = 0;
  let clock = (): number => stepMs;
  const dispatcher = create(() => clock());
  for (let at = 0; at < steps.length; at += NUMBERS_A_STEP) {
    stepMs = steps[at];
    // As small integers, which a Map finds sooner.
    const [target, node] = [steps[at + 1] | 0, steps[at + 2] | 0];
    if (target === RELEASE) dispatcher.release(node);
    else dispatcher.submit({ target, sendTo: (picked) => checkSame(picked, node) });
  }
  const offsetMs = stepMs - nowMs();
  clock = () => nowMs() + offsetMs;
  return dispatcher;
}

function checkSame(picked: number, noted: number): void {
  if (picked === noted) return;
  throw new RunError(
    'The policy does not make the same choices twice, so it cannot take its state from a simulated warm-up. ' +
      'Let it use cluster.random() and cluster.nowMs(), not Math.random() or the real clock.',
  );
}
