import { InputError } from '../common/errors.ts';
import { countOf, formatNumber } from '../common/numbers.ts';
import { listOf } from '../common/text.ts';
import type { LogEntry, LogFormat } from './formats/format.ts';
import { logFormats } from './formats/registry.ts';
import { readLines } from './lines.ts';
import { type WorkloadStats, workloadStats } from './stats.ts';
import { rankByPopularity, type RecordedWorkload } from './workload.ts';

/** Beyond this share of malformed lines, the file is more likely in another format than damaged. */
const MOST_MALFORMED = 0.5;
const MALFORMED_LINES_NAMED = 5;

/** Every line is replayed, filtered or malformed. */
export interface Log {
  format: string;
  sha256: string;
  lines: number;
  /** Lines that were understood but are not replayed, by reason. */
  filtered: Record<string, number>;
  malformed: number;
  firstMalformedLines: number[];
  warnings: string[];
  /** The GETs with status 200. A target's size is the largest that was logged for it. */
  workload: RecordedWorkload;
}

export async function readLog(path: string): Promise<Log> {
  const reader = new LogReader();
  const sha256 = await readLines(path, (line) => reader.read(line));
  return reader.finish(path, sha256);
}

class LogReader {
  private lines = 0;
  private malformed = 0;
  private readonly firstMalformedLines: number[] = [];
  private malformedExample = '';
  private readonly filtered: Record<string, number> = {};
  /** The format of the latest line, which is tried first. A server's format can change within a file. */
  private format: LogFormat | undefined;
  private readonly formatNames = new Set<string>();

  private readonly targets = new Map<string, number>();
  private readonly sizes: number[] = [];
  private requests = new Uint32Array(1024);
  private requestCount = 0;

  read(line: string): void {
    this.lines++;
    const entry = this.format?.parse(line) ?? this.parseInAnyFormat(line);
    if (entry === undefined) {
      if (line.trim() === '') this.filter('blank line');
      else this.reject(line);
    } else if (entry.method === '') this.filter('no request');
    else if (entry.method !== 'GET') this.filter('not a GET');
    else if (entry.status !== 200) this.filter(`status ${entry.status}`);
    else this.replay(entry);
  }

  finish(path: string, sha256: string): Log {
    const { lines, filtered, malformed, firstMalformedLines } = this;
    this.refuseIfUseless(path);
    const warnings: string[] = [];
    if (malformed > 0) {
      const more = malformed > firstMalformedLines.length ? ', …' : '';
      const where = `line ${firstMalformedLines.join(', ')}${more}`;
      warnings.push(`${path}: left out ${countOf(malformed, 'malformed line')} (${where}).`);
    }
    if (this.sizes.every((size) => size === 0)) {
      warnings.push(`${path} gives no reply sizes, so every file is empty. Log the size with %b.`);
    }
    const workload = rankByPopularity({
      sizes: Float64Array.from(this.sizes),
      requests: this.requests.slice(0, this.requestCount),
    });
    const format = [...this.formatNames].sort().join('+');
    return { format, sha256, lines, filtered, malformed, firstMalformedLines, warnings, workload };
  }

  private parseInAnyFormat(line: string): LogEntry | undefined {
    for (const format of logFormats) {
      const entry = format.parse(line);
      if (entry === undefined) continue;
      this.format = format;
      this.formatNames.add(format.name);
      return entry;
    }
    return undefined;
  }

  private filter(reason: string): void {
    this.filtered[reason] = (this.filtered[reason] ?? 0) + 1;
  }

  private reject(line: string): void {
    if (this.malformed++ === 0) this.malformedExample = line.slice(0, 160);
    if (this.malformed <= MALFORMED_LINES_NAMED) this.firstMalformedLines.push(this.lines);
  }

  private replay({ url, sizeBytes }: LogEntry): void {
    let target = this.targets.get(url);
    if (target === undefined) {
      target = this.sizes.push(0) - 1;
      // A copy: the URL is a slice of a large piece of the file, and would keep all of that in memory.
      this.targets.set(structuredClone(url), target);
    }
    this.sizes[target] = Math.max(this.sizes[target], sizeBytes);
    if (this.requestCount === this.requests.length) {
      const larger = new Uint32Array(2 * this.requestCount);
      larger.set(this.requests);
      this.requests = larger;
    }
    this.requests[this.requestCount++] = target;
  }

  private refuseIfUseless(path: string): void {
    const written = this.lines - (this.filtered['blank line'] ?? 0);
    if (written === 0) throw new InputError(`${path} is empty. Give an access log with requests in it.`);
    if (this.malformed > MOST_MALFORMED * written) {
      const names = listOf(
        logFormats.map(({ name }) => name),
        'or',
      );
      throw new InputError(
        `${path}:${this.firstMalformedLines[0]}  ${formatNumber(this.malformed)} of ${countOf(written, 'line')} ` +
          `are not in the ${names} log format. The first is\n  ${this.malformedExample}\n` +
          'A line should begin like\n  host - - [01/Aug/1995:06:00:00 +0000] "GET /index.html HTTP/1.0" 200 1713',
      );
    }
    if (this.requestCount === 0) {
      const reasons = Object.entries(this.filtered).map(([reason, count]) => `${reason}: ${count}`);
      throw new InputError(
        `${path} has no GET with status 200, and only those are replayed (${reasons.join('; ')}).`,
      );
    }
  }
}

export type TraceStats = Omit<Log, 'workload'> & WorkloadStats;

/** What became of a log's lines, and what its workload is like. */
export function traceStats({ workload, ...lines }: Log): TraceStats {
  return { ...lines, ...workloadStats(workload) };
}
