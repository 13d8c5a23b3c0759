import { createHash } from 'node:crypto';
import { InputError } from '../common/errors.ts';
import { countOf, sum } from '../common/numbers.ts';
import { isCompact, readCompact } from './compact.ts';
import { DurationRecorder } from './durations/recorder.ts';
import type { FileContext } from './formats/format.ts';
import { type Bytes, type Chunks, nameOf, openBytes, release } from './input/bytes.ts';
import type { LineCounts, Log } from './parsed-log.ts';
import { adviceOn } from './reading/causes.ts';
import { settleSizes, warningsAboutTargets, warningsAboutTimes } from './reading/warnings.ts';
import { readFile } from './reading/file.ts';
import { Ledger } from './reading/ledger.ts';
import { PrefixRecorder } from './reading/prefixes.ts';
import { Recording } from './reading/recording.ts';
import { mergeParts, type Part } from './reading/rotation.ts';
import { SampleRows } from './reading/sample-rows.ts';
import { layersOf } from './reading/wrappers.ts';
import { UrlRecorder } from './reading/urls.ts';
import type { LogNeeds, LogOptions } from './specs.ts';
import { Clock } from './time/clock.ts';
import { timesOf } from './time/times.ts';
import { rankByPopularity } from './workload.ts';

/** Reads a log from one file, or from several that rotation has made. The path `-` is standard input. */
export async function readLog(
  files: string | string[],
  options: LogOptions = {},
  needs: LogNeeds = {},
): Promise<Log> {
  const paths = [files].flat();
  const reader = new LogReader(options, needs);
  for (const path of paths) {
    const { start, chunks } = await openBytes(path);
    const hash = createHash('sha256');
    async function* hashed(): Chunks {
      for await (const chunk of chunks) {
        hash.update(chunk);
        yield chunk;
      }
    }
    const bytes = { start, chunks: hashed() };
    const name = nameOf(path);
    try {
      if (!isCompact(start)) await reader.read(bytes, name, () => hash.digest('hex'));
      else if (paths.length === 1)
        return { ...(await readCompact(bytes, name, options, needs)), sha256: hash.digest('hex') };
      else
        throw new InputError(
          `${name} is a converted trace, and has no URLs to merge by. Convert all the logs at once.`,
        );
    } finally {
      // A file that is refused by its first bytes is still open, and a program may be unpacking it.
      await release({ start, chunks });
    }
  }
  return reader.finish();
}

class LogReader {
  private readonly clock: Clock;
  private readonly recording: Recording;
  private readonly parts: (Part & { ledger: Ledger })[] = [];
  private readonly warnings = new Set<string>();
  private readonly samples = new SampleRows();
  /** A line of the first file that is not blank, to explain why there are no requests. */
  private example: string | undefined;

  constructor(
    private readonly options: LogOptions,
    private readonly needs: LogNeeds,
  ) {
    this.clock = new Clock(options.timeFormat);
    this.recording = new Recording(this.clock);
    if (needs.durations) this.recording.durations = new DurationRecorder(options);
    if (needs.prefixes) this.recording.prefixes = new PrefixRecorder();
    if (needs.urls) this.recording.urls = new UrlRecorder();
  }

  async read(bytes: Bytes, name: string, digest: () => string): Promise<void> {
    const { options, recording } = this;
    const warn = (text: string): void => void this.warnings.add(text);
    const ledger: Ledger = new Ledger(name, (entry, line) => {
      for (let left = entry.repeats ?? 1; left > 0; left--) recording.add(entry, ledger);
      this.samples.add(entry, line, ledger);
    });
    let layers: string[][] | undefined;
    const file: FileContext = {
      name,
      options,
      needs: this.needs,
      sample: [],
      layers: () => (layers ??= file.sample.map((line) => layersOf(line))),
      warn,
      onTimeUnit: (us) => (this.clock.namedUnitUs = us),
    };
    const start = recording.requests.length;
    await readFile(bytes, file, ledger);
    ledger.judge(options.mostMalformed, (line) => adviceOn(line, ledger.formats, options)).forEach(warn);
    if (ledger.entries === 0 && ledger.filtered.has('other message'))
      warn(`${name} has messages but no requests. Is it an error log?`);
    this.example ??= file.sample.findLast((line) => line.trim() !== '');
    this.parts.push({ name, ledger, sha256: digest(), start, end: recording.requests.length });
  }

  finish(): Log {
    const { parts, recording, clock, options, samples } = this;
    const name = parts.length === 1 ? parts[0].name : `the log in ${countOf(parts.length, 'file')}`;
    const counts = countsOf(parts.map(({ ledger }) => ledger));
    if (recording.requests.length === 0) throw new InputError(`${name} ${this.whyNoRequests(counts)}`);

    const sizes = recording.sizes.subarray(0, recording.targets.count);
    const defaultSized = options.defaultSizeBytes ? sizes.filter((size) => size === 0).length : 0;
    const warnings = [...this.warnings, ...settleSizes(sizes, options.defaultSizeBytes, name)];
    const workload = {
      sizes,
      requests: recording.requests.take(),
      ...recording.prefixes?.finish(),
      ...recording.urls?.finish(),
    };
    const clients = recording.clientOfRequest.take();
    const times = timesOf(recording, clock);
    const durations = recording.durations?.finish();
    const durationsMs = typeof durations === 'object' ? durations.ms : undefined;
    warnings.push(
      ...mergeParts(parts, { ...workload, durationsMs }, clients, times),
      ...warningsAboutTargets(recording, { format: counts.format, workload, name }),
      ...warningsAboutTimes(times, name),
    );
    if (options.timeFormat && !clock.usedFormat)
      warnings.push(
        `The time format ${options.timeFormat} has no effect, because ${name} has no such times.`,
      );
    if (options.durationUnit && recording.durations?.usedUnit === false)
      warnings.push(
        `The duration unit has no effect, because no durations that need one were read from ${name}.`,
      );

    const hashes = parts.map(({ sha256 }) => sha256).sort();
    return {
      ...counts,
      name,
      sha256: parts.length === 1 ? hashes[0] : createHash('sha256').update(hashes.join()).digest('hex'),
      warnings,
      columns: samples.rows.findLast(({ columns }) => columns)?.columns,
      samples: samples.rows,
      sites: recording.sites.count,
      workload: rankByPopularity(workload),
      defaultSized,
      clients: recording.named > 0 ? clients : undefined,
      times,
      ...(durations && { durations }),
    };
  }

  private whyNoRequests({ format, filtered, malformed }: LineCounts): string {
    if (this.example === undefined && format === '' && malformed === 0)
      return 'is empty. Give an access log with requests in it.';
    const counts = [...Object.entries(filtered), ...(malformed > 0 ? [['malformed', malformed]] : [])];
    const reasons = counts.map((pair) => pair.join(': ')).join('; ');
    if (format !== '') return `has no GET with status 200, and only those are replayed (${reasons}).`;
    const isJson = this.example?.startsWith('{');
    const advice = isJson ? adviceOn(this.example!, new Set(), this.options) : 'Give an access log.';
    const cause = !isJson && 'other message' in filtered ? 'It may be an error log. ' : '';
    return `has no requests (${reasons}). ${cause}${advice}`;
  }
}

function countsOf(ledgers: Ledger[]): LineCounts {
  const filtered: Record<string, number> = {};
  for (const [reason, count] of ledgers.flatMap((ledger) => [...ledger.filtered]))
    filtered[reason] = (filtered[reason] ?? 0) + count;
  return {
    format: [...new Set(ledgers.flatMap(({ formats }) => [...formats]))].sort().join('+'),
    lines: sum(ledgers.map(({ lines }) => lines)),
    filtered,
    malformed: sum(ledgers.map(({ malformed }) => malformed)),
    firstMalformedLines: ledgers.find(({ malformed }) => malformed > 0)?.firstMalformedLines ?? [],
  };
}
