import { KB, MB } from '../../common/numbers.ts';
import { attachFilter, DROP, type FilterStep } from '../native/filter.ts';
import {
  CLOEXEC,
  getOption,
  NONBLOCK,
  type Option,
  readOption,
  receive,
  send,
  setOption,
  SO_RCVBUF,
  SO_RCVBUFFORCE,
  SO_SNDBUF,
  SO_SNDBUFFORCE,
  SOCK_RAW,
} from '../native/sockets.ts';
import { close, must, SYS, syscall } from '../native/sys.ts';
import { type Loop, READABLE, type Watch } from './loop.ts';
import { ReceiveRing, RING_BYTES, SOL_PACKET } from './receive-ring.ts';

const AF_PACKET = 17;
const ETH_P_ALL = 3;
const SIOCGIFINDEX = 0x8933;
const SIOCGSTAMPNS = 0x8907;
const IFREQ_INDEX = 16;
const PACKET_ADD_MEMBERSHIP: Option = [SOL_PACKET, 1];
const PROMISCUOUS = 1;
const PACKET_STATISTICS: Option = [SOL_PACKET, 6];
const PACKET_VNET_HDR: Option = [SOL_PACKET, 15];
const PACKET_IGNORE_OUTGOING: Option = [SOL_PACKET, 23];
const BUFFER_BYTES = 64 * MB;
/** A ring's slot holds a full-size frame, or else an ACK or a short request. */
const SLOT_BYTES = { full: 2 * KB, short: 512 };
/** So that one busy socket cannot keep the loop from its timers. */
const FRAMES_A_TURN = 64;
/** More than a socket's buffer holds. */
const MOST_WAITING_FRAMES = 100_000;

const input = Buffer.alloc(128 * KB);
const timespec = new Uint32Array(4);

/** Whole Ethernet frames to and from one network device, each behind a virtio header. */
export class PacketSocket {
  private readonly fd = must(
    'open a packet socket',
    syscall(SYS.socket, AF_PACKET, SOCK_RAW | NONBLOCK | CLOEXEC, 0),
  );
  private readonly deviceIndex: number;
  private readonly slotBytes: number;
  private readonly ringBytes: number | undefined;
  private ring: ReceiveRing | undefined;
  private dropped = 0;
  private watch: Watch | undefined;
  private onFrame!: (frame: Buffer, length: number) => void;

  constructor(
    device: string,
    { hearsOutgoing = false, isPromiscuous = false, hearsShortFrames = false, ringFrames = 0 } = {},
  ) {
    this.slotBytes = hearsShortFrames ? SLOT_BYTES.short : SLOT_BYTES.full;
    if (ringFrames > 0) this.ringBytes = RING_BYTES * Math.ceil((ringFrames * this.slotBytes) / RING_BYTES);
    const ifreq = Buffer.alloc(40);
    ifreq.write(device);
    must(`find ${device}`, syscall(SYS.ioctl, this.fd, SIOCGIFINDEX, ifreq));
    this.deviceIndex = ifreq.readInt32LE(IFREQ_INDEX);
    must('set PACKET_VNET_HDR', setOption(this.fd, PACKET_VNET_HDR, 1));
    must('set PACKET_IGNORE_OUTGOING', setOption(this.fd, PACKET_IGNORE_OUTGOING, hearsOutgoing ? 0 : 1));
    const request = Int32Array.of(this.deviceIndex, PROMISCUOUS, 0, 0);
    if (isPromiscuous) must(`hear all on ${device}`, setOption(this.fd, PACKET_ADD_MEMBERSHIP, request));
    // Only root may pass net.core.rmem_max. If a smaller buffer overflows, the verdict says so.
    if (setOption(this.fd, SO_RCVBUFFORCE, BUFFER_BYTES) < 0) setOption(this.fd, SO_RCVBUF, BUFFER_BYTES);
    if (setOption(this.fd, SO_SNDBUFFORCE, BUFFER_BYTES) < 0) setOption(this.fd, SO_SNDBUF, BUFFER_BYTES);
    this.bind(0);
  }

  /** Starts to read. A frame is the first `length` bytes of a buffer that is valid only during the call. */
  listen(loop: Loop, onFrame: (frame: Buffer, length: number) => void, filter?: FilterStep[]): void {
    if (filter) attachFilter(this.fd, filter);
    // A stock kernel gives an ordinary user room for 500 frames, and a closed loop opens more connections at once.
    if (this.ringBytes || getOption(this.fd, SO_RCVBUF) < RING_BYTES)
      this.ring = new ReceiveRing(this.fd, this.slotBytes, this.ringBytes);
    this.bind(ETH_P_ALL);
    this.onFrame = onFrame;
    this.watch = loop.watch(this.fd, READABLE, () => this.read(FRAMES_A_TURN));
  }

  /** Whether a frame waits in its ring. */
  get hasFrame(): boolean {
    return this.ring?.hasFrame ?? false;
  }

  /** Passes on all that has come. Returns false if it cannot keep up. */
  catchUp(): boolean {
    return this.read(MOST_WAITING_FRAMES);
  }

  /** When the kernel saw the last frame that was read, on the wall clock. The first call has it start to note that. */
  stampMs(): number {
    if (this.ring) return this.ring.stampMs;
    syscall(SYS.ioctl, this.fd, SIOCGSTAMPNS, timespec);
    return 1000 * timespec[0] + timespec[2] / 1e6;
  }

  close(): void {
    this.watch?.cancel();
    this.watch = undefined;
    // A ring's memory keeps its socket alive.
    if (this.ring) attachFilter(this.fd, [DROP]);
    close(this.fd);
  }

  send(frame: Buffer, length: number): void {
    if (send(this.fd, frame, length) < 0) this.dropped++;
  }

  /** The frames so far that were lost because this process fell behind. */
  drops(): number {
    // Reading the statistics clears them.
    const receivedAndDropped = new Uint32Array(2);
    readOption(this.fd, PACKET_STATISTICS, receivedAndDropped);
    this.dropped += receivedAndDropped[1];
    return this.dropped + (this.ring?.dropped ?? 0);
  }

  /** Returns whether no frame is left. */
  private read(most: number): boolean {
    for (let turn = 0; turn < most && this.watch; turn++) {
      const length = this.ring ? this.ring.receive(input) : receive(this.fd, input);
      if (length < 0) return true;
      this.onFrame(input, length);
    }
    return false;
  }

  /** Protocol 0 receives nothing. */
  private bind(protocol: number): void {
    const sockaddrLl = Buffer.alloc(20);
    sockaddrLl.writeUInt16LE(AF_PACKET, 0);
    sockaddrLl.writeUInt16BE(protocol, 2);
    sockaddrLl.writeInt32LE(this.deviceIndex, 4);
    must('bind a packet socket', syscall(SYS.bind, this.fd, sockaddrLl, sockaddrLl.length));
  }
}
