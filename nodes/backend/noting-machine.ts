import { closeSync, ftruncateSync, openSync } from 'node:fs';
import { BackendMachine, type Served } from '../../cluster/hardware/backend-machine.ts';
import type { Task } from '../../cluster/hardware/timeline.ts';
import { mapFile } from '../native/shared-memory.ts';
import { monotonicMs } from '../protocol/clock.ts';
import { HIT_LOG_BYTES, HitLog } from '../protocol/hit-log.ts';
import { hitLogFile } from '../protocol/layout.ts';

/** A back-end's modelled hardware under `records`. It notes whether each request was a hit, for the client to look up. */
export class NotingMachine extends BackendMachine {
  private readonly log: HitLog;

  constructor(host: string, ...parts: ConstructorParameters<typeof BackendMachine>) {
    super(...parts);
    // After a restart it goes on with the file that the clients have mapped.
    const fd = openSync(hitLogFile(host), 'a');
    ftruncateSync(fd, HIT_LOG_BYTES);
    closeSync(fd);
    this.log = new HitLog(mapFile(hitLogFile(host)));
  }

  override serve(request: Served, done: Task): void {
    const startMs = monotonicMs();
    super.serve(request, {
      run: () => {
        this.log.note(request.target, startMs, monotonicMs(), this.wasHit);
        done.run();
      },
    });
  }
}
