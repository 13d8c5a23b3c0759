import type { BackendMachine } from '../../hardware/backend-machine.ts';
import type { Task } from '../../hardware/timeline.ts';
import type { Lateness } from '../host/counters.ts';
import { acceptAll } from '../io/listener.ts';
import type { Loop } from '../io/loop.ts';
import { Stream } from '../io/stream.ts';
import { listenAbstract } from '../native/sockets.ts';
import { targetNamed } from '../protocol/documents.ts';
import { TARGETS_DIR } from '../protocol/layout.ts';
import { opens } from '../protocol/messages.ts';

export const GATE_NAME = 'batonnet-gate';
const GO_ON = Buffer.of(1);

/** Holds up each of the server's `open()` calls until the modelled hardware has served the document. */
export function runGate(loop: Loop, machine: BackendMachine, lateness: Lateness): void {
  // One connection for each of the server's threads. Each read is one whole message.
  acceptAll(loop, listenAbstract(GATE_NAME), (fd) => {
    const letGo: Task = {
      run() {
        lateness.note();
        thread.write(GO_ON);
      },
    };
    const thread: Stream = new Stream(loop, fd, {
      onData(bytes) {
        const { path, sizeBytes } = opens.decode(bytes);
        machine.serve(targetNamed(path, TARGETS_DIR), Number(sizeBytes), letGo);
      },
      onEnd: () => thread.close(),
      onError: () => {},
    });
  });
}
