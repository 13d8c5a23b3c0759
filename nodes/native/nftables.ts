import { KB } from '../../common/numbers.ts';
import { CLOEXEC, NONBLOCK, receive, send, SOCK_RAW } from './sockets.ts';
import { must, SYS, syscall } from './sys.ts';

// Changes the elements of nftables sets by netlink. Starting `nft` for each would take a thousand times as long.
// The numbers are those of linux/netfilter/nfnetlink.h and nf_tables.h.

const AF_NETLINK = 16;
const NETLINK_NETFILTER = 12;
const NFTABLES = 10;
const FAMILY_NETDEV = 5;
const BATCH_BEGIN = 16;
const BATCH_END = 17;
const NEW_ELEMENT = (NFTABLES << 8) | 12;
const DELETE_ELEMENT = (NFTABLES << 8) | 14;
const IS_REQUEST = 0x1;
const MAY_CREATE = 0x400;
/** Attributes of a message. */
const TABLE = 1;
const SET = 2;
const ELEMENTS = 3;
/** The attribute of a list of elements. */
const ELEMENT = 1;
/** Attributes of an element. */
const KEY = 1;
const VALUE = 2;
/** The attribute of a key or a value. */
const BYTES = 1;
const NESTED = 0x8000;
const MESSAGE_HEADER_BYTES = 20;
const ERROR_AT = 16;
/** A batch must fit the socket's send buffer, which an ordinary user cannot raise. */
const BATCH_BYTES = 32 * KB;
const LARGEST_MESSAGE_BYTES = 1 * KB;

/** The sets and maps of one table of the netdev family. Changes take effect together, at `commit`. */
export class NetfilterSets {
  /** Readable only if the kernel has refused a change. Call `check` then. */
  readonly fd = must(
    'open a netlink socket',
    syscall(SYS.socket, AF_NETLINK, SOCK_RAW | NONBLOCK | CLOEXEC, NETLINK_NETFILTER),
  );
  private readonly batch = Buffer.alloc(BATCH_BYTES);
  private length = 0;
  private readonly table: Buffer;

  constructor(table: string) {
    this.table = nameOf(table);
  }

  /** A map's element has a value. */
  add(set: Buffer, key: Uint8Array, value?: Uint8Array): void {
    this.change(NEW_ELEMENT, set, key, value);
  }

  /** Without a key, every element. */
  delete(set: Buffer, key?: Uint8Array): void {
    this.change(DELETE_ELEMENT, set, key);
  }

  /** The kernel has made the changes when this returns. */
  commit(): void {
    if (this.length === 0) return;
    this.beginMessage(BATCH_END);
    must('change an nftables set', send(this.fd, this.batch, this.length));
    this.length = 0;
  }

  check(): void {
    const answer = Buffer.alloc(LARGEST_MESSAGE_BYTES);
    must('hear from nftables', receive(this.fd, answer));
    must('change an nftables set', answer.readInt32LE(ERROR_AT));
  }

  private change(type: number, set: Buffer, key?: Uint8Array, value?: Uint8Array): void {
    if (this.length > BATCH_BYTES - LARGEST_MESSAGE_BYTES) this.commit();
    if (this.length === 0) this.beginMessage(BATCH_BEGIN);
    const message = this.beginMessage(type);
    this.put(TABLE, this.table);
    this.put(SET, set);
    if (key) {
      const elements = this.begin(ELEMENTS | NESTED);
      const element = this.begin(ELEMENT | NESTED);
      this.putNested(KEY, key);
      if (value) this.putNested(VALUE, value);
      this.end(element);
      this.end(elements);
    }
    this.batch.writeUInt32LE(this.length - message, message);
  }

  /** Returns where it starts, as `begin` does. */
  private beginMessage(type: number): number {
    const { batch, length: start } = this;
    batch.writeUInt32LE(MESSAGE_HEADER_BYTES, start);
    batch.writeUInt16LE(type, start + 4);
    batch.writeUInt16LE(type === NEW_ELEMENT ? IS_REQUEST | MAY_CREATE : IS_REQUEST, start + 6);
    batch.writeDoubleLE(0, start + 8); // no sequence number, and no port
    batch.writeUInt16LE(FAMILY_NETDEV, start + 16);
    batch.writeUInt16BE(NFTABLES, start + 18);
    this.length += MESSAGE_HEADER_BYTES;
    return start;
  }

  /** An attribute is its length, its type and its content, padded to a multiple of four bytes. */
  private begin(type: number): number {
    this.batch.writeUInt16LE(type, this.length + 2);
    return (this.length += 4) - 4;
  }

  private end(start: number): void {
    this.batch.writeUInt16LE(this.length - start, start);
    this.length = (this.length + 3) & ~3;
  }

  private put(type: number, bytes: Uint8Array): void {
    const start = this.begin(type);
    this.batch.set(bytes, this.length);
    this.length += bytes.length;
    this.end(start);
  }

  private putNested(type: number, bytes: Uint8Array): void {
    const start = this.begin(type | NESTED);
    this.put(BYTES, bytes);
    this.end(start);
  }
}

/** A set's name, as the kernel takes it. */
export function nameOf(text: string): Buffer {
  return Buffer.from(`${text}\0`);
}
