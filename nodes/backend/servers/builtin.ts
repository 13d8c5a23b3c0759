import type { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import type { Request } from '../../accept/request-reader.ts';
import { Deadlines } from '../../io/deadlines.ts';
import { Reply } from './builtin-reply.ts';
import { ReadingServer } from './reading-server.ts';
import { type ServerSetup, STALL_SECONDS } from './server.ts';

/** An event-driven server of static files, as PRESS is. It runs in the node agent, so it can write straight into the SAN. */
export class BuiltinServer extends ReadingServer {
  private readonly stalls: Deadlines<Reply>;

  constructor(setup: ServerSetup) {
    super(setup);
    this.stalls = new Deadlines(setup.context.loop, 1000 * STALL_SECONDS, (reply) => reply.abort());
  }

  answer(request: Request, arrival: ArrivalPath, done?: () => void): void {
    new Reply(request, { ...this.setup, stalls: this.stalls, arrival, done }).start();
  }

  cpuSeconds(): number {
    return 0;
  }
}
