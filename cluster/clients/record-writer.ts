import { KB } from '../../common/numbers.ts';
import { targetAt, type Workload } from '../../traces/workload.ts';

export const RECORDS_HEADER = 'dueMs,endMs,client,target,bytes,node,hit,outcome,request,seed\n';

/** Whole rows of CSV. Whoever is given them may keep the bytes. */
export interface Rows {
  bytes: Uint8Array;
  count: number;
}

/** How a request came out. Only an answer has a node, and may be known as a hit or a miss. */
export interface Ending {
  outcome: string;
  node?: number;
  isHit?: boolean;
  /** It may differ from the target's size under `check: status`. */
  bodyBytes?: number;
}

export interface RecordSetup {
  workload: Workload;
  seed: number;
  onRows(rows: Rows): void;
}

const BATCH_BYTES = 256 * KB;
/** More than all of a row's numbers can take. */
const MOST_NUMBER_BYTES = 256;
const [COMMA, MINUS, POINT, ZERO] = [...',-.0'].map((character) => character.charCodeAt(0));
/** The digits of 000 to 999. */
const THREES = new Uint8Array(3000).map((_, at) =>
  String(1000 + Math.floor(at / 3)).charCodeAt(1 + (at % 3)),
);

/** Makes a row of CSV for each timed request. It writes digits straight into bytes, as strings would take several times as long. */
export class RecordWriter {
  private readonly bytes = new Uint8Array(BATCH_BYTES);
  private length = 0;
  private count = 0;
  private readonly encoder = new TextEncoder();
  private readonly outcomes = new Map<string, Uint8Array>();
  private readonly rowEnd: Uint8Array;
  /** When the measured part starts, which is the rows' time 0. */
  private zeroMs = Infinity;
  /** A timed request may end before the warm-up's last. Its row waits until time 0 is known. */
  private early: (() => void)[] = [];

  constructor(private readonly setup: RecordSetup) {
    this.rowEnd = this.encoder.encode(`,${setup.seed}\n`);
  }

  /** Infinity while it is not known. */
  setZero(zeroMs: number): void {
    if (this.zeroMs < Infinity || zeroMs === Infinity) return;
    this.zeroMs = zeroMs;
    for (const add of this.early.splice(0)) add();
  }

  /** `client` and the node count from 0 here, and from 1 in the row, as in the hosts' names. */
  add(request: number, client: number, dueMs: number, endMs: number, ending: Ending): void {
    if (this.zeroMs === Infinity) return this.addLater(request, client, dueMs, endMs, ending);
    const { bytes, zeroMs } = this;
    const { workload } = this.setup;
    const { node, isHit } = ending;
    const target = targetAt(workload, request);
    const outcome = this.outcomes.get(ending.outcome) ?? this.encode(ending.outcome);
    if (this.length + MOST_NUMBER_BYTES + outcome.length > BATCH_BYTES) this.flush();

    let at = putMs(bytes, this.length, dueMs - zeroMs);
    bytes[at++] = COMMA;
    at = putMs(bytes, at, endMs - zeroMs);
    bytes[at++] = COMMA;
    at = putWhole(bytes, at, client + 1);
    bytes[at++] = COMMA;
    at = putWhole(bytes, at, target);
    bytes[at++] = COMMA;
    at = putWhole(bytes, at, ending.bodyBytes ?? workload.sizes[target]);
    bytes[at++] = COMMA;
    if (node !== undefined) at = putWhole(bytes, at, node + 1);
    bytes[at++] = COMMA;
    if (isHit !== undefined) bytes[at++] = isHit ? ZERO + 1 : ZERO;
    bytes[at++] = COMMA;
    at = putBytes(bytes, at, outcome);
    bytes[at++] = COMMA;
    at = putWhole(bytes, at, request);
    this.length = putBytes(bytes, at, this.rowEnd);
    this.count++;
  }

  flush(): void {
    if (this.count > 0) this.setup.onRows({ bytes: this.bytes.slice(0, this.length), count: this.count });
    this.length = this.count = 0;
  }

  /** Apart from `add`, which would otherwise make room for a closure at every call. */
  private addLater(...row: Parameters<RecordWriter['add']>): void {
    this.early.push(() => this.add(...row));
  }

  /** As RFC 4180 has it. */
  private encode(outcome: string): Uint8Array {
    const field = /[",\r\n]/.test(outcome) ? `"${outcome.replaceAll('"', '""')}"` : outcome;
    this.outcomes.set(outcome, this.encoder.encode(field));
    return this.outcomes.get(outcome)!;
  }
}

// Each of these writes at a place, and returns the place after.

function putBytes(bytes: Uint8Array, at: number, text: Uint8Array): number {
  for (let index = 0; index < text.length; index++) bytes[at++] = text[index];
  return at;
}

/** To the microsecond. */
function putMs(bytes: Uint8Array, at: number, ms: number): number {
  const microseconds = Math.floor(1000 * Math.abs(ms) + 0.5);
  const whole = Math.floor(microseconds / 1000);
  if (ms < 0 && microseconds > 0) bytes[at++] = MINUS;
  at = putWhole(bytes, at, whole);
  bytes[at++] = POINT;
  return putThree(bytes, at, (microseconds - 1000 * whole) | 0);
}

function putWhole(bytes: Uint8Array, at: number, value: number): number {
  if (value >= 1000) {
    // Division in 32 bits is much the quicker.
    const thousands = value < 2 ** 31 ? ((value | 0) / 1000) | 0 : Math.floor(value / 1000);
    return putThree(bytes, putWhole(bytes, at, thousands), (value - 1000 * thousands) | 0);
  }
  const place = 3 * (value | 0);
  if (value >= 100) bytes[at++] = THREES[place];
  if (value >= 10) bytes[at++] = THREES[place + 1];
  bytes[at] = THREES[place + 2];
  return at + 1;
}

function putThree(bytes: Uint8Array, at: number, value: number): number {
  bytes[at] = THREES[3 * value];
  bytes[at + 1] = THREES[3 * value + 1];
  bytes[at + 2] = THREES[3 * value + 2];
  return at + 3;
}
