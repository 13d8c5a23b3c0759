import { InputError } from '../../common/errors.ts';
import { countOf, formatBytes, formatNumber, formatPercent } from '../../common/numbers.ts';
import { Malformed, type LogEntry, type Reading, Skip } from '../formats/format.ts';
import { excerptOf } from '../input/lines.ts';
import { LARGEST_OBJECT } from '../limits.ts';

/** Beyond this share, the requests that are left are not the log's workload. */
const MOST_MALFORMED = 0.1;
/** This many malformed lines are always allowed. */
const FEW_LINES = 10;
const MALFORMED_LINES_NAMED = 5;
const TOO_LARGE = new Malformed(`has a size over the limit of ${formatBytes(LARGEST_OBJECT)}`);

/** What became of one file's lines. Each is replayed, filtered or malformed. */
export class Ledger {
  /** What a line is called: a binary file has records, and a list of JSON has objects. */
  unit = 'line';
  lines = 0;
  /** The lines that were read as requests, whether or not those are replayed. */
  entries = 0;
  malformed = 0;
  readonly firstMalformedLines: number[] = [];
  readonly filtered = new Map<string, number>();
  readonly formats = new Set<string>();
  private latestFormat = '';
  private firstFault = { reason: '', line: '' };

  constructor(
    readonly name: string,
    private readonly replay: (entry: LogEntry, line: string) => void,
  ) {}

  /** The place of the latest line. */
  get place(): string {
    return this.placeOf(this.lines);
  }

  enter(reading: Reading, line: string): void {
    this.lines++;
    if (reading instanceof Skip) return this.filter(reading.reason);
    if (reading instanceof Malformed) return this.reject(reading, line);
    const { format, method, status, sizeBytes } = reading;
    if (format !== this.latestFormat) this.formats.add((this.latestFormat = format));
    if (sizeBytes > LARGEST_OBJECT) return this.reject(TOO_LARGE, line);
    this.entries++;
    if (method === '') this.filter('no request');
    else if (method !== 'GET') this.filter('not a GET');
    else if (status !== 200) this.filter(`status ${status || 'unknown'}`);
    else this.replay(reading, line);
  }

  /** Gives a warning if some lines are malformed, and throws if too many are. `advise` names the likely cause. */
  judge(mostMalformed: number | undefined, advise: (line: string) => string): string[] {
    const { name, unit, malformed, entries, firstMalformedLines, firstFault } = this;
    if (malformed === 0) return [];
    const share = malformed / (malformed + entries);
    if (share > (mostMalformed ?? (malformed > FEW_LINES ? MOST_MALFORMED : 0.5))) {
      const example = firstFault.line === '' ? '.' : `:\n  ${excerptOf(firstFault.line)}`;
      const allow = `\nTo leave such ${unit}s out, allow for them with --max-malformed or workload.maxMalformed.`;
      throw new InputError(
        `${this.placeOf(firstMalformedLines[0])}  Malformed: ${formatNumber(malformed)} of ${countOf(malformed + entries, unit)} ` +
          `(${formatPercent(share, 0)}). The first ${firstFault.reason}${example}\n${advise(firstFault.line)}${entries > 0 ? allow : ''}`,
      );
    }
    const where = `${unit} ${firstMalformedLines.join(', ')}${malformed > firstMalformedLines.length ? ', …' : ''}`;
    return [
      `${name}: left out ${countOf(malformed, `malformed ${unit}`)} (${where}). ${malformed > 1 ? 'The first' : 'It'} ${firstFault.reason}.`,
    ];
  }

  private placeOf(line: number): string {
    return this.unit === 'object' ? `${this.name}, object ${line}` : `${this.name}:${line}`;
  }

  private filter(reason: string): void {
    this.filtered.set(reason, (this.filtered.get(reason) ?? 0) + 1);
  }

  private reject({ reason }: Malformed, line: string): void {
    if (this.malformed++ === 0) this.firstFault = { reason, line };
    if (this.malformed <= MALFORMED_LINES_NAMED) this.firstMalformedLines.push(this.lines);
  }
}
