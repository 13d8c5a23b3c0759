import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import { onInterrupt } from '../common/cleanup.ts';
import { fileProblem, RunError } from '../common/errors.ts';
import { MB } from '../common/numbers.ts';
import { RECORDS_HEADER, type Rows } from '../cluster/clients/record-writer.ts';
import type { RecordSink } from '../cluster/job/job.ts';
import { makeFolder } from '../reports/folder/make-folder.ts';
import { lackOfRoom } from '../reports/folder/write.ts';
import { timedCountOf } from '../reports/metrics/latency.ts';
import type { Measurement } from '../reports/results.ts';

const compress = promisify(gzip);
/** Even this level takes about as long as the simulation. The chunk holds a whole batch, which then needs one call. */
const GZIP = { level: constants.Z_BEST_SPEED, chunkSize: MB / 8 };

/**
 * The records files of an experiment. Each seed writes a part under a hidden name, and a point's parts become its file
 * once all are whole. Gzip streams that follow each other read as one (RFC 1952, section 2.2), so none is unpacked.
 */
export class RecordFiles {
  private folder: string | undefined;
  /** By path: those that are not yet in a point's file. */
  private readonly parts = new Map<string, Part>();
  private withdraw: (() => void) | undefined;
  private isInterrupted = false;

  constructor(private readonly chosenFolder: (() => string) | undefined) {}

  /** Starts a seed's part, in place of any that it had. */
  open(pointIndex: number, round: number): RecordSink {
    if (this.isInterrupted) return { write: async () => {} };
    this.withdraw ??= onInterrupt(async () => {
      this.isInterrupted = true;
      this.discardParts();
    });
    const path = this.partPathOf(pointIndex, round);
    this.parts.get(path)?.discard();
    const part = new Part(path, this.pathOf(pointIndex), round === 0 ? RECORDS_HEADER : '');
    this.parts.set(path, part);
    return part;
  }

  /** Waits until a seed's part is written, and checks that it is of this measurement. */
  async finish(pointIndex: number, round: number, { latencyDistribution }: Measurement): Promise<void> {
    const rows = await this.parts.get(this.partPathOf(pointIndex, round))?.written();
    // The parts are gone, and the program is about to end.
    if (this.isInterrupted) return new Promise(() => {});
    const timed = timedCountOf(latencyDistribution!);
    if (rows !== timed)
      throw new Error(`${this.pathOf(pointIndex)} got ${rows ?? 'no'} rows for ${timed} timed requests.`);
  }

  /** Makes a point's file from its finished parts. Returns what the point says of it. */
  join(pointIndex: number, rounds: number): string {
    const path = this.pathOf(pointIndex);
    const [first, ...others] = Array.from({ length: rounds }, (_, round) =>
      this.partPathOf(pointIndex, round),
    );
    writing(path, () => {
      for (const other of others) {
        append(other, first);
        this.parts.get(other)!.discard();
        this.parts.delete(other);
      }
      fs.renameSync(first, path);
      this.parts.delete(first);
    });
    return this.chosenFolder ? `${basename(dirname(path))}/${basename(path)}` : path;
  }

  /** Removes what belongs to no finished point. */
  close(): void {
    this.withdraw?.();
    this.discardParts();
  }

  private discardParts(): void {
    for (const part of this.parts.values()) part.discard();
    this.parts.clear();
    try {
      if (this.folder) fs.rmdirSync(this.folder);
    } catch {
      // It holds a finished point's file.
    }
  }

  private pathOf(pointIndex: number): string {
    this.folder ??= resolve(
      this.chosenFolder?.() ?? writing(tmpdir(), () => fs.mkdtempSync(join(tmpdir(), 'batonnet-records-'))),
    );
    return join(this.folder, `${pointIndex + 1}.csv.gz`);
  }

  private partPathOf(pointIndex: number, round: number): string {
    return join(dirname(this.pathOf(pointIndex)), `.${pointIndex + 1}-${round + 1}.part`);
  }
}

/** One seed's rows. Node's thread pool compresses the batches, and they are written in the order in which they came. */
class Part implements RecordSink {
  private rows = 0;
  private lastWrite = Promise.resolve();
  private isDiscarded = false;

  constructor(
    private readonly path: string,
    /** The file that it will be part of, which errors name. */
    private readonly finalPath: string,
    header: string,
  ) {
    writing(finalPath, () => {
      makeFolder(dirname(path));
      fs.writeFileSync(path, '');
    });
    if (header) void this.write({ bytes: Buffer.from(header), count: 0 });
  }

  write({ bytes, count }: Rows): Promise<void> {
    this.rows += count;
    this.lastWrite = Promise.all([compress(bytes, GZIP), this.lastWrite]).then(([packed]) => {
      if (!this.isDiscarded) writing(this.finalPath, () => fs.appendFileSync(this.path, packed));
    });
    // A failure is passed on to every later write, and to `written`.
    this.lastWrite.catch(() => {});
    return this.lastWrite;
  }

  /** Gives the number of rows. */
  async written(): Promise<number> {
    await this.lastWrite;
    return this.rows;
  }

  discard(): void {
    this.isDiscarded = true;
    fs.rmSync(this.path, { force: true });
  }
}

function append(from: string, to: string): void {
  const piece = Buffer.allocUnsafe(MB);
  const fd = fs.openSync(from, 'r');
  try {
    for (let count; (count = fs.readSync(fd, piece)) > 0;) fs.appendFileSync(to, piece.subarray(0, count));
  } finally {
    fs.closeSync(fd);
  }
}

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw (
      lackOfRoom(`the records to ${path}`, error) ??
      new RunError(
        `Cannot write the records to ${path}: ${fileProblem(error)}. Choose another folder, or set records: false.`,
      )
    );
  }
}
