import { SERVICE_NAME } from '../../topologies/hosts.ts';
import type { Loop } from '../io/loop.ts';
import type { PipeHandler } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import type { Endpoint } from '../native/sockets.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import type { Outcome, ReplyCheck } from './reply-check.ts';

/** One HTTP/1.0 request on its own connection. Throws a SystemError if the host has no socket for it. */
export class Fetch implements PipeHandler {
  private readonly stream: Stream;
  private settled = false;

  constructor(
    loop: Loop,
    server: Endpoint,
    private readonly check: ReplyCheck,
    private readonly onOutcome: (outcome: Outcome) => void,
    private readonly onClosed: () => void,
  ) {
    this.stream = Stream.connect(loop, server, this);
    this.stream.write(
      Buffer.from(`GET ${TARGET_URL_PREFIX}${check.target} HTTP/1.0\r\nHost: ${SERVICE_NAME}\r\n\r\n`),
    );
  }

  onData(bytes: Buffer): void {
    // The request ends with its last byte. The connection stays until the server closes it, as HTTP/1.0 has it.
    const outcome = this.settled ? undefined : this.check.read(bytes);
    if (outcome) this.settle(outcome);
  }

  onEnd(): void {
    this.onError('the reply was cut short');
  }

  onError(cause: string): void {
    this.stream.close();
    this.onClosed();
    if (!this.settled) this.settle({ kind: 'error', cause });
  }

  private settle(outcome: Outcome): void {
    this.settled = true;
    this.onOutcome(outcome);
  }
}
