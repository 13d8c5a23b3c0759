import type { Counters } from '../../../cluster/counters/counters.ts';
import type { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import type { Request } from '../../accept/request-reader.ts';
import { awaitHardware, ReadingServer } from './reading-server.ts';
import type { ServerSetup } from './server.ts';
import type { StockServer } from './stock-server.ts';

/** A stock server with fewer threads than connections. It is lent each request only once the modelled hardware has served it. */
export class SharedThreads extends ReadingServer {
  private busyThreads = 0;
  private overThreadLimit = 0;

  constructor(
    setup: ServerSetup,
    private readonly server: StockServer,
    private readonly threads: number,
  ) {
    super(setup);
  }

  answer(request: Request, arrival: ArrivalPath, done?: () => void): void {
    const lend = (): void => {
      if (request.stream.closed) return done?.();
      if (++this.busyThreads > this.threads) this.overThreadLimit++;
      this.server.answer(request, arrival, () => {
        this.busyThreads--;
        done?.();
      });
    };
    const document = this.setup.site.find(request.head.url);
    if (document) awaitHardware({ request, document, arrival }, this.setup, lend);
    else lend();
  }

  cpuSeconds(): number {
    return this.server.cpuSeconds();
  }

  waiting(): number {
    return this.server.waiting();
  }

  counters(): Counters {
    return { overThreadLimit: this.overThreadLimit };
  }
}
