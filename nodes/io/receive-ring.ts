import { KB, MB } from '../../common/numbers.ts';
import { type Option, receive, setOption } from '../native/sockets.ts';
import { mapShared, must, SystemError } from '../native/sys.ts';
import { VNET_HEADER_BYTES } from './virtio-header.ts';

export const SOL_PACKET = 263;
const PACKET_RX_RING: Option = [SOL_PACKET, 5];
const PACKET_COPY_THRESH: Option = [SOL_PACKET, 7];
const PACKET_VERSION: Option = [SOL_PACKET, 10];
const TPACKET_V2 = 1;
export const RING_BYTES = 4 * MB;
const BLOCK_BYTES = 64 * KB;

/** Byte offsets in a slot's `struct tpacket2_hdr`, after its status. */
const Slot = { length: 4, keptLength: 8, frameAt: 12, seconds: 16, nanoseconds: 20 };
const Status = { empty: 0, filled: 1, isInSocket: 2 };

/**
 * Slots in shared memory that the kernel fills with a packet socket's frames. Unlike the socket's own buffer, an
 * ordinary user may make it as large as need be. A frame that is too long for a slot waits in that buffer, in its turn.
 */
export class ReceiveRing {
  /** Frames that had room in neither. */
  dropped = 0;
  /** When the kernel saw the last frame that was read, on the wall clock. */
  stampMs = 0;
  private readonly bytes: Buffer;
  private readonly words: Int32Array;
  private slotAt = 0;

  constructor(
    private readonly fd: number,
    private readonly slotBytes: number,
    private readonly ringBytes = RING_BYTES,
  ) {
    const layout = Uint32Array.of(BLOCK_BYTES, ringBytes / BLOCK_BYTES, slotBytes, ringBytes / slotBytes);
    must('set PACKET_VERSION', setOption(fd, PACKET_VERSION, TPACKET_V2));
    must('set PACKET_COPY_THRESH', setOption(fd, PACKET_COPY_THRESH, 1));
    must('make a receive ring', setOption(fd, PACKET_RX_RING, layout));
    const memory = mapShared(fd, ringBytes);
    if (typeof memory === 'number') throw new SystemError('map a receive ring', memory);
    this.bytes = Buffer.from(memory);
    this.words = new Int32Array(memory);
  }

  get hasFrame(): boolean {
    return (Atomics.load(this.words, this.slotAt / 4) & Status.filled) !== 0;
  }

  /** Puts the next frame into `into`, behind its virtio header. Returns the length of both, or -1 if there is none. */
  receive(into: Buffer): number {
    const { bytes, words } = this;
    for (;;) {
      const at = this.slotAt;
      const status = Atomics.load(words, at / 4);
      if ((status & Status.filled) === 0) return -1;
      const frameBytes = bytes.readUInt32LE(at + Slot.length);
      const frameAt = at + bytes.readUInt16LE(at + Slot.frameAt);
      let length = -1;
      if (status & Status.isInSocket) length = receive(this.fd, into);
      else if (bytes.readUInt32LE(at + Slot.keptLength) === frameBytes)
        length = bytes.copy(into, 0, frameAt - VNET_HEADER_BYTES, frameAt + frameBytes);
      this.stampMs =
        1000 * bytes.readUInt32LE(at + Slot.seconds) + bytes.readUInt32LE(at + Slot.nanoseconds) / 1e6;
      Atomics.store(words, at / 4, Status.empty);
      this.slotAt = (at + this.slotBytes) % this.ringBytes;
      if (length >= 0) return length;
      this.dropped++;
    }
  }
}
