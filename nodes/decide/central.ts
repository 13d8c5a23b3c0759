import type { Counters } from '../../engine/counters.ts';
import { createDispatcher, serverSetsFor, threadLimitsOf } from '../../engine/dispatch.ts';
import type { Dispatchable, Dispatcher } from '../../policies/dispatcher.ts';
import type { ServerSets } from '../../policies/server-sets.ts';
import type { Context } from '../host/program.ts';
import { type Decider, decidingSetupOf } from './decider.ts';

/** Decides for the whole cluster, on a front-end or a dispatcher. */
export class CentralDecider implements Decider {
  readonly servers: ServerSets | undefined;
  private readonly dispatcher: Dispatcher;
  private readonly threadLimits: number[];
  private overThreadLimit = 0;

  constructor(context: Context) {
    this.servers = serverSetsFor(context.topology);
    this.dispatcher = createDispatcher({ ...decidingSetupOf(context), servers: this.servers });
    this.threadLimits = threadLimitsOf(context.topology);
  }

  decide({ target, origin, sizeBytes, sendTo }: Dispatchable, refuse: () => void): void {
    const countAndSend = (node: number): void => {
      if (this.dispatcher.loads[node] > this.threadLimits[node]) this.overThreadLimit++;
      sendTo(node);
    };
    if (!this.dispatcher.submit({ target, origin, sizeBytes, sendTo: countAndSend })) refuse();
  }

  release(node: number): void {
    this.dispatcher.release(node);
  }

  counters(): Counters {
    return { idleMs: this.dispatcher.idleMs(), overThreadLimit: this.overThreadLimit };
  }
}
