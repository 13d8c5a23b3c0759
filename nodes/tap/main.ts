import { KB } from '../../common/numbers.ts';
import { type Context, runProgram } from '../host/program.ts';
import { Sniffer } from '../io/sniffer.ts';
import type { Frame } from '../monitor/packets/decode.ts';
import type { Tap, Tapped } from '../protocol/messages.ts';
import { FILE_HEADER_BYTES, RECORD_HEADER_BYTES, writeRecord } from '../protocol/pcap.ts';

/** It holds the largest frame. */
const BATCH_BYTES = 256 * KB;
/** So that a file can be opened while the run goes on. */
const FLUSH_PERIOD_MS = 200;

/** Sends one device's frames to the control plane, as the records of a pcap file. */
class Recorder {
  private readonly sniffer: Sniffer;
  private readonly batch = Buffer.alloc(BATCH_BYTES);
  private batchBytes = 0;
  private fileBytes = FILE_HEADER_BYTES;
  private packets = 0;
  private outcome: Tapped | undefined;

  constructor(
    private readonly context: Context,
    private readonly tap: Tap,
    private readonly index: number,
  ) {
    this.sniffer = new Sniffer(context.loop, tap.device, tap.isSwitch, (frame) => this.record(frame));
  }

  flush(): void {
    const records = this.batch.subarray(0, this.batchBytes);
    if (records.length > 0) this.context.report({ kind: 'captured', captured: { tap: this.index, records } });
    this.batchBytes = 0;
  }

  finish(): Tapped {
    this.sniffer.socket.catchUp();
    this.flush();
    return this.stop(false);
  }

  private record(frame: Frame): void {
    frame.capturedBytes = Math.min(frame.wireBytes, this.tap.snapBytes);
    const recordBytes = RECORD_HEADER_BYTES + frame.capturedBytes;
    if ((this.fileBytes += recordBytes) > this.tap.largestBytes) return void this.stop(true);
    if (frame.capturedBytes === frame.wireBytes) this.sniffer.finishChecksum(frame);
    if (this.batchBytes + recordBytes > BATCH_BYTES) this.flush();
    this.batchBytes = writeRecord(this.batch, this.batchBytes, frame);
    this.packets++;
  }

  private stop(isFull: boolean): Tapped {
    if (this.outcome) return this.outcome;
    this.outcome = { packets: this.packets, dropped: this.sniffer.socket.drops(), isFull };
    this.sniffer.socket.close();
    return this.outcome;
  }
}

// Captures at the far end of hosts' cables. So it costs a host none of its limits, and outlives its crash.
runProgram((context) => {
  let recorders: Recorder[] = [];
  context.loop.every(FLUSH_PERIOD_MS, () => recorders.forEach((recorder) => recorder.flush()));
  return {
    sample: () => ({ counters: {} }),
    setTaps(taps) {
      const outcomes = recorders.map((recorder) => recorder.finish());
      recorders = taps.map((tap, index) => new Recorder(context, tap, index));
      return outcomes;
    },
  };
});
