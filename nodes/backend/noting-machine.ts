import { closeSync, ftruncateSync, openSync } from 'node:fs';
import { BackendMachine, type Served } from '../../cluster/hardware/backend-machine.ts';
import type { Task } from '../../cluster/hardware/timeline.ts';
import type { Context } from '../host/program.ts';
import { mapFile } from '../native/shared-memory.ts';
import { ipOf } from '../native/sockets.ts';
import { monotonicMs } from '../protocol/clock.ts';
import { HIT_LOG_BYTES, HitLog, NO_PEER, peerNumberOf } from '../protocol/hit-log.ts';
import { hitLogFile } from '../protocol/layout.ts';

/** A back-end's modelled hardware under `records`. It notes whether each request was a hit, for the client to look up. */
export class NotingMachine extends BackendMachine {
  private readonly log: HitLog;
  private readonly clientIps: Set<number>;

  constructor({ name, hosts }: Context, ...parts: ConstructorParameters<typeof BackendMachine>) {
    super(...parts);
    // After a restart it goes on with the file that the clients have mapped.
    const fd = openSync(hitLogFile(name), 'a');
    ftruncateSync(fd, HIT_LOG_BYTES);
    closeSync(fd);
    this.log = new HitLog(mapFile(hitLogFile(name)));
    this.clientIps = new Set(
      hosts.filter(({ role }) => role === 'client').map(({ external }) => ipOf(external.address)),
    );
  }

  override serve(request: Served, done: Task): void {
    const { target, from } = request;
    const peer = from && this.clientIps.has(from.ip) ? peerNumberOf(from) : NO_PEER;
    const startMs = monotonicMs();
    super.serve(request, {
      run: () => {
        this.log.note({ target, peer, startMs, endMs: monotonicMs(), isHit: this.wasHit });
        done.run();
      },
    });
  }
}
