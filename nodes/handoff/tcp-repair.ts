import { KB } from '../../common/numbers.ts';
import { HTTP_PORT } from '../../topologies/hosts.ts';
import { NO_BYTES } from '../io/pipe.ts';
import {
  bind,
  connect,
  disconnect,
  getOption,
  localEndOf,
  type Option,
  peek,
  peerOf,
  readOption,
  receive,
  send,
  setOption,
  SHUT_RD,
  shutdown,
  SO_RCVBUF,
  SO_REUSEADDR,
  SO_SNDBUF,
  TCP_INFO,
  TCP_NODELAY,
  tcpSocket,
} from '../native/sockets.ts';
import { close, must, SYS, syscall, SystemError } from '../native/sys.ts';
import type { TcpState } from '../protocol/messages.ts';
import type { Ends } from './frames.ts';
import { showRoundTrip } from './round-trip.ts';

// Moving a connection between kernels with TCP_REPAIR. A socket in repair mode shows and takes its
// inner state, and connects and closes without sending anything.

const SO_BUF_LOCK: Option = [1, 72];
const IP_TRANSPARENT: Option = [0, 19];
const IP_MINTTL: Option = [0, 21];
const TCP_MAXSEG: Option = [6, 2];
const TCP_QUICKACK: Option = [6, 12];
const TCP_REPAIR: Option = [6, 19];
const TCP_REPAIR_QUEUE: Option = [6, 20];
const TCP_QUEUE_SEQ: Option = [6, 21];
const TCP_REPAIR_OPTIONS: Option = [6, 22];
const TCP_TIMESTAMP: Option = [6, 24];
const TCP_REPAIR_WINDOW: Option = [6, 29];
/** A probe is an empty segment that the other end must acknowledge. */
const REPAIR_ON = 1;
const REPAIR_OFF_WITH_PROBE = 0;
const REPAIR_OFF_WITHOUT_PROBE = -1;
/** The ioctls for the bytes in the send queue, and for those of them that have never been sent. */
const QUEUED_BYTES = 0x5411;
const UNSENT_BYTES = 0x894b;
const RECEIVE_QUEUE = 1;
const SEND_QUEUE = 2;
/** Bits of tcpi_options. */
const HAS_TIMESTAMPS = 1;
const HAS_SACK = 2;
const HAS_WINDOW_SCALE = 4;
/** The kinds of TCP option. */
const OPTION_MSS = 2;
const OPTION_WINDOW_SCALE = 3;
const OPTION_SACK = 4;
const OPTION_TIMESTAMPS = 8;
/** Offsets in struct tcp_info. */
const INFO_STATE = 0;
const INFO_OPTIONS = 5;
const INFO_WINDOW_SCALES = 6;
const INFO_TIMEOUT = 8;
const INFO_LAST_DATA_SENT = 44;
const INFO_LAST_DATA_RECEIVED = 52;
const INFO_LAST_ACK_RECEIVED = 56;
const INFO_ROUND_TRIP = 68;
/** Of struct tcp_repair_window: its size, and where it has the window that the client offers. */
const REPAIR_WINDOW_BYTES = 20;
const WINDOW_OFFERED = 4;
/** Stands for the last byte that the client has acknowledged, so its value does not matter. */
const OLD_BYTE = Buffer.alloc(1);
/** More than this might not fit a new socket's receive buffer. */
const SMALL_REQUEST_BYTES = 32 * KB;
/** As much as fits the largest send buffer that an ordinary user may ask for, with the kernel's overhead. */
const MOST_UNACKNOWLEDGED_BYTES = 128 * KB;

export const TcpPhase = { established: 1, synSent: 2, finWait2: 5, closed: 7, closeWait: 8 } as const;

/** For each choice of timestamps and SACK. The first two values are filled in for each connection. */
const OPTION_PAIRS = [0, 1, 2, 3].map((options) =>
  Uint32Array.of(
    ...[OPTION_MSS, 0, OPTION_WINDOW_SCALE, 0],
    ...(options & HAS_SACK ? [OPTION_SACK, 0] : []),
    ...(options & HAS_TIMESTAMPS ? [OPTION_TIMESTAMPS, 0] : []),
  ),
);

const info = Buffer.alloc(INFO_ROUND_TRIP + 4);
const count = new Int32Array(1);
const input = Buffer.alloc(64 * KB);

/** A connection's place in TCP's state diagram, and the real times since it last sent data, and heard anything. */
export function phaseOf(fd: number): { phase: number; silentMs: number; unheardMs: number } {
  readOption(fd, TCP_INFO, info);
  return {
    phase: info[INFO_STATE],
    silentMs: info.readUInt32LE(INFO_LAST_DATA_SENT),
    unheardMs: Math.min(
      info.readUInt32LE(INFO_LAST_DATA_RECEIVED),
      info.readUInt32LE(INFO_LAST_ACK_RECEIVED),
    ),
  };
}

/** The kernel's own keep-alive counts in whole seconds, which is too coarse. */
export function sendProbe(fd: number): void {
  setOption(fd, TCP_REPAIR, REPAIR_ON);
  setOption(fd, TCP_REPAIR, REPAIR_OFF_WITH_PROBE);
}

/** Whether this host has sent all that was written, and little enough of that still waits for its ACK. */
export function isReadyToMove(fd: number): boolean {
  return bytesOf(fd, UNSENT_BYTES) === 0 && bytesOf(fd, QUEUED_BYTES) <= MOST_UNACKNOWLEDGED_BYTES;
}

function bytesOf(fd: number, which: number): number {
  syscall(SYS.ioctl, fd, which, count);
  return count[0];
}

/** Undefined if the client has reset the connection. */
export function endsOf(fd: number): Ends | undefined {
  const client = peerOf(fd);
  return client && { clientIp: client.ip, clientPort: client.port, serverIp: localEndOf(fd).ip };
}

/**
 * Stops a connection and reads its state; undefined if the client has reset it. `alreadyRead` is what
 * was read from it and not yet answered. Afterwards, closing the socket sends nothing, and `thaw` brings it back to life.
 */
export function freeze(fd: number, ends: Ends, alreadyRead: Buffer): TcpState | undefined {
  // A packet that is still on its way up the stack must not change the state while we read it.
  // None has a TTL this high, so the kernel drops it, and the client sends it again.
  setOption(fd, IP_MINTTL, 255);
  // A delayed ACK would die with this socket, and the client would repeat its request.
  setOption(fd, TCP_QUICKACK, 1);
  const pieces = [alreadyRead];
  for (let length = receive(fd, input); length > 0; length = receive(fd, input)) {
    pieces.push(Buffer.from(input.subarray(0, length)));
  }

  const { phase } = phaseOf(fd);
  if (phase !== TcpPhase.established && phase !== TcpPhase.closeWait) return undefined;
  must('set TCP_REPAIR', setOption(fd, TCP_REPAIR, REPAIR_ON));
  const window = Buffer.allocUnsafe(REPAIR_WINDOW_BYTES);
  readOption(fd, TCP_REPAIR_WINDOW, window);
  const sequenceOf = (queue: number): number => {
    setOption(fd, TCP_REPAIR_QUEUE, queue);
    return getOption(fd, TCP_QUEUE_SEQ);
  };
  return {
    clientIp: ends.clientIp,
    clientPort: ends.clientPort,
    sendNext: sequenceOf(SEND_QUEUE),
    unacknowledged: sendQueueOf(fd),
    receiveNext: sequenceOf(RECEIVE_QUEUE),
    received: pieces.length === 1 ? alreadyRead : Buffer.concat(pieces),
    clientClosed: phase === TcpPhase.closeWait,
    mss: getOption(fd, TCP_MAXSEG),
    options: info[INFO_OPTIONS],
    windowScales: info[INFO_WINDOW_SCALES],
    timestamp: getOption(fd, TCP_TIMESTAMP),
    window,
    serverIp: ends.serverIp,
    roundTripUs: info.readUInt32LE(INFO_ROUND_TRIP),
  };
}

/** The send queue must be the one that is under repair. */
function sendQueueOf(fd: number): Buffer {
  const queuedBytes = bytesOf(fd, QUEUED_BYTES);
  if (queuedBytes === 0) return NO_BYTES;
  // The kernel gives whole segments, and the first may be partly acknowledged.
  const bytes = Buffer.alloc(queuedBytes + input.length);
  return bytes.subarray(0, must('read the send queue', peek(fd, bytes)));
}

export function thaw(fd: number): void {
  setOption(fd, TCP_REPAIR, REPAIR_OFF_WITHOUT_PROBE);
  setOption(fd, IP_MINTTL, 0);
  // Repair has cleared it, and in TIME_WAIT the socket would keep the port from a restart.
  setOption(fd, SO_REUSEADDR, 1);
}

/** The sequence number of the SYN that began a connection. A SYN and a FIN each take one. */
export function firstSequenceOf({ receiveNext, received, clientClosed }: TcpState): number {
  return (receiveNext - received.length - (clientClosed ? 2 : 1)) >>> 0;
}

/**
 * Makes a socket that carries the connection on, with the request still to be read. Throws SystemError.
 * To keep the round trip takes four more system calls, and needs TCP's timestamps.
 */
export function restore(state: TcpState, { keepsRoundTrip = false, slowdown = 1 } = {}): number {
  const fd = tcpSocket();
  try {
    rebuild(
      fd,
      state,
      keepsRoundTrip && state.roundTripUs > 0 && (state.options & HAS_TIMESTAMPS) !== 0,
      slowdown,
    );
    return fd;
  } catch (error) {
    close(fd);
    throw error;
  }
}

function rebuild(fd: number, state: TcpState, keepsRoundTrip: boolean, slowdown: number): void {
  const { received, unacknowledged } = state;
  const acknowledged = (state.sendNext - unacknowledged.length) >>> 0;
  // The low bit is a flag for microsecond clocks. Rounding up keeps time from running backward.
  const timestamp = ((state.timestamp + 2) & ~1) >>> 0;
  const set = (what: string, option: Option, value: number | ArrayBufferView): void => {
    const result = setOption(fd, option, value);
    if (result < 0) throw new SystemError(`restore ${what}`, result);
  };

  set('a socket with TCP_REPAIR', TCP_REPAIR, REPAIR_ON);
  if (received.length > SMALL_REQUEST_BYTES) set('the receive buffer', SO_RCVBUF, 4 * received.length);
  set('the send queue', TCP_REPAIR_QUEUE, SEND_QUEUE);
  set('the send sequence', TCP_QUEUE_SEQ, (acknowledged - (keepsRoundTrip ? OLD_BYTE.length : 0)) >>> 0);
  set('the receive queue', TCP_REPAIR_QUEUE, RECEIVE_QUEUE);
  // A FIN cannot be put in the queue, so the request is placed to end where the FIN did.
  set('the receive sequence', TCP_QUEUE_SEQ, (state.receiveNext - received.length) >>> 0);
  // Before connect, which is when the kernel works out its first segment size.
  setOption(fd, TCP_MAXSEG, state.mss);
  // The address may be that of the back-end that accepted the connection.
  set('the right to any address', IP_TRANSPARENT, 1);
  must('restore the address', bind(fd, { ip: state.serverIp, port: HTTP_PORT }));
  must('restore the connection', connect(fd, { ip: state.clientIp, port: state.clientPort }));

  set('the options', TCP_REPAIR_OPTIONS, optionsOf(state));
  if (state.options & HAS_TIMESTAMPS) set('the timestamp', TCP_TIMESTAMP, timestamp);
  fillQueue(fd, received);
  if (keepsRoundTrip || unacknowledged.length > 0) set('the send queue', TCP_REPAIR_QUEUE, SEND_QUEUE);
  if (keepsRoundTrip) fillQueue(fd, OLD_BYTE);
  if (unacknowledged.length > 0) {
    // In repair mode these count as sent, and go out again only if they are not acknowledged.
    const usualBytes = getOption(fd, SO_SNDBUF);
    if (2 * unacknowledged.length > usualBytes)
      set('the send buffer', SO_SNDBUF, 2 * MOST_UNACKNOWLEDGED_BYTES);
    fillQueue(fd, unacknowledged);
    setOption(fd, SO_BUF_LOCK, 0); // so that the buffer may grow again
  }
  // After the request, because the kernel checks the window against the next sequence number.
  set('the window', TCP_REPAIR_WINDOW, state.window);
  if (keepsRoundTrip) {
    readOption(fd, TCP_INFO, info);
    const timeoutMs = Math.round(info.readUInt32LE(INFO_TIMEOUT) / 1000);
    showRoundTrip(
      state,
      { acknowledged, scaledWindow: scaledWindowOf(state), timestamp, timeoutMs },
      slowdown,
    );
  }
  // The old socket may have dropped their ACKs while it was stopped.
  set(
    'normal mode',
    TCP_REPAIR,
    unacknowledged.length > 0 ? REPAIR_OFF_WITH_PROBE : REPAIR_OFF_WITHOUT_PROBE,
  );
  // As an accepted socket has them. Without the first, one that a crash leaves would keep the port from a restart.
  setOption(fd, SO_REUSEADDR, 1);
  setOption(fd, TCP_NODELAY, 1);
  if (state.clientClosed) shutdown(fd, SHUT_RD);
}

function scaledWindowOf({ window, options, windowScales }: TcpState): number {
  const bytes = new DataView(window.buffer, window.byteOffset).getUint32(WINDOW_OFFERED, true);
  return options & HAS_WINDOW_SCALE ? bytes >>> (windowScales & 0xf) : bytes;
}

function fillQueue(fd: number, bytes: Uint8Array): void {
  for (let queued = 0; queued < bytes.length;)
    queued += must('restore a queue', send(fd, queued === 0 ? bytes : bytes.subarray(queued)));
}

/** Sends a client the reset that the node which had its connection cannot. `acknowledged` is what the client expects next. */
export function resetClient(state: TcpState, acknowledged: number): void {
  try {
    const fd = restore({ ...state, sendNext: acknowledged, received: NO_BYTES, unacknowledged: NO_BYTES });
    disconnect(fd);
    close(fd);
  } catch (error) {
    // The client's next packet then draws one from the kernel.
    if (!(error instanceof SystemError)) throw error;
  }
}

/** Pairs of an option's kind and value. */
function optionsOf({ mss, options, windowScales }: TcpState): Uint32Array {
  // Always set, because connect has chosen a scale of its own even if the client offered none.
  const scales = options & HAS_WINDOW_SCALE ? (windowScales & 0xf) | ((windowScales >> 4) << 16) : 0;
  const pairs = OPTION_PAIRS[options & (HAS_TIMESTAMPS | HAS_SACK)];
  pairs[1] = mss;
  pairs[3] = scales;
  return pairs;
}

/** Ends a connection for every process that holds it, and sends the client nothing. */
export function abortSilently(fd: number): void {
  setOption(fd, TCP_REPAIR, REPAIR_ON);
  disconnect(fd);
}
