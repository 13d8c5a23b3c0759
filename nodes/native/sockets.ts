import { rmSync } from 'node:fs';
import { addressOf, close, EINPROGRESS, must, SYS, syscall } from './sys.ts';

// Structures are laid out for 64-bit little-endian Linux: x86-64 and arm64.

const AF_UNIX = 1;
const AF_INET = 2;
const IPPROTO_RAW = 255;
export const SOCK_STREAM = 1;
export const SOCK_RAW = 3;
export const SOCK_SEQPACKET = 5;
export const NONBLOCK = 0o4000;
export const CLOEXEC = 0o2000000;
export const SHUT_RD = 0;
export const SHUT_WR = 1;
export const LOOPBACK = '127.0.0.1';
const MSG_PEEK = 0x2;
const MSG_DONTWAIT = 0x40;
const MSG_NOSIGNAL = 0x4000;
const SOL_SOCKET = 1;
const SCM_RIGHTS = 1;
const FIONREAD = 0x541b;
const F_DUPFD_CLOEXEC = 1030;
/** The kernel lowers this to net.core.somaxconn. */
const BACKLOG = 65535;

/** A socket option's level and name. */
export type Option = readonly [level: number, name: number];
export const SO_REUSEADDR: Option = [SOL_SOCKET, 2];
export const SO_SNDBUF: Option = [SOL_SOCKET, 7];
export const SO_RCVBUF: Option = [SOL_SOCKET, 8];
export const SO_LINGER: Option = [SOL_SOCKET, 13];
export const SO_ATTACH_FILTER: Option = [SOL_SOCKET, 26];
export const SO_SNDBUFFORCE: Option = [SOL_SOCKET, 32];
export const SO_RCVBUFFORCE: Option = [SOL_SOCKET, 33];
const SO_BINDTOIFINDEX: Option = [SOL_SOCKET, 62];
export const TCP_NODELAY: Option = [6, 1];
export const TCP_INFO: Option = [6, 11];

/** An IPv4 address, as one number, and a port. */
export interface Endpoint {
  ip: number;
  port: number;
}

export function endpoint(address: string, port: number): Endpoint {
  return { ip: ipOf(address), port };
}

export function ipOf(address: string): number {
  return address.split('.').reduce((ip, byte) => ip * 256 + Number(byte), 0);
}

export function dottedOf(ip: number): string {
  return [24, 16, 8, 0].map((shift) => (ip >>> shift) & 255).join('.');
}

const word = new Uint32Array(1);
const length = new Uint32Array(1);
const sockaddrIn = Buffer.alloc(16);
const WORD_BYTES = 4;
/** A number passes to the kernel faster than memory whose address must be looked up. */
const WORD_AT = Number(addressOf(word));
const LENGTH_AT = Number(addressOf(length));

export function setOption(fd: number, option: Option, value: number | ArrayBufferView): number {
  if (typeof value !== 'number')
    return syscall(SYS.setsockopt, fd, option[0], option[1], value, value.byteLength);
  word[0] = value;
  return syscall(SYS.setsockopt, fd, option[0], option[1], WORD_AT, WORD_BYTES);
}

export function readOption(fd: number, option: Option, into: ArrayBufferView): void {
  length[0] = into.byteLength;
  must('read a socket option', syscall(SYS.getsockopt, fd, option[0], option[1], into, LENGTH_AT));
}

export function getOption(fd: number, option: Option): number {
  readOption(fd, option, word);
  return word[0];
}

export function tcpSocket(): number {
  return must('open a socket', syscall(SYS.socket, AF_INET, SOCK_STREAM | NONBLOCK | CLOEXEC, 0));
}

/** It sends whole IP packets, and receives nothing. */
export function rawIpSocket(): number {
  return must('open a raw socket', syscall(SYS.socket, AF_INET, SOCK_RAW | NONBLOCK | CLOEXEC, IPPROTO_RAW));
}

export function bind(fd: number, local: Endpoint): number {
  return syscall(SYS.bind, fd, encode(local), sockaddrIn.length);
}

/** Returns 0 also when the connection is still being made. */
export function connect(fd: number, remote: Endpoint): number {
  const result = syscall(SYS.connect, fd, encode(remote), sockaddrIn.length);
  return result === -EINPROGRESS ? 0 : result;
}

/** Ends a TCP connection at once, for every process that holds it. */
export function disconnect(fd: number): void {
  syscall(SYS.connect, fd, sockaddrIn.fill(0), sockaddrIn.length);
}

/** The other end, or undefined if the connection has been reset. */
export function peerOf(fd: number): Endpoint | undefined {
  return endpointBy(SYS.getpeername, fd);
}

export function localEndOf(fd: number): Endpoint {
  return endpointBy(SYS.getsockname, fd)!;
}

function endpointBy(call: number, fd: number): Endpoint | undefined {
  length[0] = sockaddrIn.length;
  if (syscall(call, fd, sockaddrIn, length) < 0) return undefined;
  return { ip: sockaddrIn.readUInt32BE(4), port: sockaddrIn.readUInt16BE(2) };
}

function encode({ ip, port }: Endpoint): Buffer {
  sockaddrIn.writeUInt16LE(AF_INET, 0);
  sockaddrIn.writeUInt16BE(port, 2);
  sockaddrIn.writeUInt32BE(ip, 4);
  return sockaddrIn;
}

export function listenTcp(local: Endpoint): number {
  const fd = tcpSocket();
  setOption(fd, SO_REUSEADDR, 1);
  // Accepted sockets inherit this. Without it the last piece of a message would wait for a delayed ACK.
  setOption(fd, TCP_NODELAY, 1);
  must(`bind port ${local.port}`, bind(fd, local));
  must('listen', syscall(SYS.listen, fd, BACKLOG));
  return fd;
}

/** The start of struct tcp_info. A listener's has the length of its queue in the last word. */
const listenerInfo = new Uint32Array(7);
const [ANY_DEVICE, LOOPBACK_DEVICE] = [0, 1];

/** The connections that have been made to a listener, and that it has not accepted. */
export function unacceptedCount(listener: number): number {
  readOption(listener, TCP_INFO, listenerInfo);
  return listenerInfo[6];
}

/** A listener that is bound to loopback is hidden from other hosts, whose SYNs then draw a reset. It keeps its queue. */
export function setRefusing(listener: number, isRefusing: boolean): void {
  must('bind a listener', setOption(listener, SO_BINDTOIFINDEX, isRefusing ? LOOPBACK_DEVICE : ANY_DEVICE));
}

/** A name that starts with a zero byte is abstract: it belongs to the network namespace, and leaves no file. */
export function listenUnix(name: string, type = SOCK_SEQPACKET): number {
  const [fd, address] = [unixSocket(type), unixAddress(name)];
  if (!name.startsWith('\0')) rmSync(name, { force: true }); // a crash leaves it
  must(`bind ${name}`, syscall(SYS.bind, fd, address, address.length));
  must('listen', syscall(SYS.listen, fd, BACKLOG));
  return fd;
}

/** A descriptor, or -errno if nothing listens there. */
export function connectUnix(name: string): number {
  const [fd, address] = [unixSocket(SOCK_SEQPACKET), unixAddress(name)];
  const result = syscall(SYS.connect, fd, address, address.length);
  if (result < 0) close(fd);
  return result < 0 ? result : fd;
}

function unixSocket(type: number): number {
  return must('open a socket', syscall(SYS.socket, AF_UNIX, type | NONBLOCK | CLOEXEC, 0));
}

function unixAddress(name: string): Buffer {
  const address = Buffer.from(`\0\0${name}`);
  address.writeUInt16LE(AF_UNIX, 0);
  return address;
}

export function socketPair(type: number): [number, number] {
  const ends = new Int32Array(2);
  must('open a socket pair', syscall(SYS.socketpair, AF_UNIX, type | CLOEXEC, 0, ends));
  return [ends[0], ends[1]];
}

export function duplicate(fd: number): number {
  return must('copy a descriptor', syscall(SYS.fcntl, fd, F_DUPFD_CLOEXEC, 0));
}

export function receive(fd: number, into: Buffer): number {
  return syscall(SYS.recvfrom, fd, into, into.length, MSG_DONTWAIT);
}

export function unreadBytes(fd: number): number {
  must('count unread bytes', syscall(SYS.ioctl, fd, FIONREAD, word));
  return word[0];
}

/** Reads, but leaves the bytes in the socket. */
export function peek(fd: number, into: Buffer): number {
  return syscall(SYS.recvfrom, fd, into, into.length, MSG_DONTWAIT | MSG_PEEK);
}

/** Sends the first `count` bytes, or as many of them as there is room for. */
export function send(fd: number, bytes: Uint8Array, count: number = bytes.length): number {
  return syscall(SYS.sendto, fd, bytes, count, MSG_DONTWAIT | MSG_NOSIGNAL);
}

export function sendTo(fd: number, bytes: Uint8Array, remote: Endpoint): number {
  return syscall(SYS.sendto, fd, bytes, bytes.length, MSG_DONTWAIT, encode(remote), sockaddrIn.length);
}

export function shutdown(fd: number, how: number): void {
  syscall(SYS.shutdown, fd, how);
}

/** The size of `note` in preload.c. */
const LONGEST_NOTE_BYTES = 32 * 1024;

// Some bytes of data, and one descriptor.
const data = Buffer.alloc(LONGEST_NOTE_BYTES);
const iovec = new Uint32Array(BigUint64Array.of(addressOf(data), 0n).buffer);
const IOVEC_LENGTH = 2;
const cmsg = Int32Array.of(20, 0, SOL_SOCKET, SCM_RIGHTS, 0, 0);
const CMSG_DESCRIPTOR = 4;
const msghdr = BigUint64Array.of(0n, 0n, addressOf(iovec), 1n, addressOf(cmsg), BigInt(cmsg.byteLength), 0n);
/** The kernel reaches these through pointers, which the garbage collector cannot see. */
const descriptorMessage = { data, iovec, cmsg, msghdr };

/** Gives another process its own descriptor of `fd`, and a note with it. */
export function sendDescriptor(channel: number, fd: number, note: Uint8Array): number {
  descriptorMessage.data.set(note);
  descriptorMessage.iovec[IOVEC_LENGTH] = note.length;
  descriptorMessage.cmsg[CMSG_DESCRIPTOR] = fd;
  return syscall(SYS.sendmsg, channel, descriptorMessage.msghdr, MSG_DONTWAIT | MSG_NOSIGNAL);
}
