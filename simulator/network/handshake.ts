import { type Task, taskOf, type Timeline } from '../../cluster/hardware/timeline.ts';
import { isInstant, meter, packetsFor, type Route, type SimulatedNic, send, sendAcks } from './nic.ts';

/** A SYN and a SYN-ACK have this many more bytes of options than other packets. */
const SYN_OPTION_BYTES = 8;

/** Opens a TCP connection and sends its first request. Runs `then` when that has arrived. */
export function connect(
  timeline: Timeline,
  from: SimulatedNic,
  to: SimulatedNic,
  requestBytes: number,
  then: Task,
): void {
  const there = from.to(to);
  const back = to.to(from);
  if (!isInstant(there) || !isInstant(back)) return shakeHands(timeline, there, back, requestBytes, then);
  // The same packets as below, with no wait between them.
  meter(there, SYN_OPTION_BYTES + requestBytes, 2 + packetsFor(requestBytes));
  meter(back, SYN_OPTION_BYTES, 2);
  then.run();
}

function shakeHands(timeline: Timeline, there: Route, back: Route, requestBytes: number, then: Task): void {
  const onRequest = taskOf(() => {
    // Early in a connection, Linux does not wait for the reply to carry this.
    sendAcks(timeline, back);
    then.run();
  });
  const onSynAck = taskOf(() => {
    sendAcks(timeline, there);
    send(timeline, there, requestBytes, onRequest);
  });
  const onSyn = taskOf(() => send(timeline, back, SYN_OPTION_BYTES, onSynAck));
  send(timeline, there, SYN_OPTION_BYTES, onSyn);
}
