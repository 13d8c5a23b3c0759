import { InputError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';
import { doubled, NumberList } from '../../common/typed-arrays.ts';
import type { DurationRecorder } from '../durations/recorder.ts';
import type { LogEntry } from '../formats/format.ts';
import { splitUrl } from '../formats/request.ts';
import { excerptOf } from '../input/lines.ts';
import { MOST_REQUESTS, MOST_TARGETS } from '../limits.ts';
import type { Clock } from '../time/clock.ts';
import { Numbering } from './numbering.ts';
import type { PrefixRecorder } from './prefixes.ts';
import type { UrlRecorder } from './urls.ts';

/** The requests that will be replayed, as numbers. No name is kept, and no URL unless it is asked for. */
export class Recording {
  readonly targets = new Numbering();
  readonly clients = new Numbering();
  readonly sites = new Numbering();
  /** By target: the largest that was logged. */
  sizes: Float64Array = new Float64Array(1024);
  // By request.
  readonly requests = new NumberList(Uint32Array);
  readonly clientOfRequest = new NumberList(Uint32Array);
  readonly timesUs = new NumberList(Float64Array);
  /** How many requests name a client. */
  named = 0;
  /** How many name no site, and how many name it in their URL. */
  siteless = 0;
  absolute = 0;
  /** How many targets have a query, and how many end in its question mark. */
  readonly queries = { whole: 0, stripped: 0 };
  /** How many requests have no time that can be read, and the first of them. */
  readonly untimed = { count: 0, place: '', text: '' };
  // Set before the first request, if they are wanted.
  durations: DurationRecorder | undefined;
  prefixes: PrefixRecorder | undefined;
  urls: UrlRecorder | undefined;
  private latestSite = { name: '', number: 0 };

  constructor(
    private readonly clock: Clock,
    private readonly limits = { targets: MOST_TARGETS, requests: MOST_REQUESTS },
  ) {}

  add(entry: LogEntry, source: { place: string; unit?: string }): void {
    const isBinary = source.unit === 'record';
    const absolute = entry.url[0] === '/' || isBinary ? undefined : splitUrl(entry.url);
    if (absolute) {
      entry.url = absolute.path;
      entry.site = absolute.site;
      this.absolute++;
    }
    const { url, site, sizeBytes, time, client } = entry;
    const known = this.targets.count;
    const target = this.targets.numberOf(url, this.numberOfSite(site));
    if (target === this.limits.targets) throw this.overLimit(source.place, 'targets');
    if (this.requests.length === this.limits.requests) throw this.overLimit(source.place, 'requests');
    if (target === this.sizes.length) this.sizes = doubled(this.sizes);
    if (sizeBytes > this.sizes[target]) this.sizes[target] = sizeBytes;
    this.requests.push(target);
    if (target === known) this.addTarget(entry, isBinary);
    this.durations?.add(entry, source);

    if (client !== '') this.named++;
    this.clientOfRequest.push(this.clients.numberOf(client));
    const timeUs = this.clock.read(time);
    if (Number.isNaN(timeUs) && this.untimed.count++ === 0)
      Object.assign(this.untimed, { place: source.place, text: excerptOf(String(time), 60) });
    this.timesUs.push(timeUs);
  }

  /** A line that names no site counts for the first, so a log may start to name its only site midway. */
  private numberOfSite(site: string): number {
    if (site === '') {
      this.siteless++;
      return 0;
    }
    if (site !== this.latestSite.name) this.latestSite = { name: site, number: this.sites.numberOf(site) };
    return this.latestSite.number;
  }

  /** A binary record has only an id, whose bytes may look like a path by chance. */
  private addTarget(entry: LogEntry, isBinary: boolean): void {
    this.prefixes?.add(isBinary ? '' : entry.url);
    if (isBinary) this.urls = undefined;
    this.urls?.add(entry);
    const mark = isBinary ? -1 : entry.url.indexOf('?');
    if (mark < 0) return;
    // A bare mark after a font's name is an old trick for one browser.
    if (mark < entry.url.length - 1) this.queries.whole++;
    else if (!entry.url.endsWith('.eot?')) this.queries.stripped++;
  }

  private overLimit(place: string, what: 'targets' | 'requests'): InputError {
    return new InputError(
      `${place}  The log has more ${what} than the limit of ${formatNumber(this.limits[what])}. Use the part before this line.`,
    );
  }
}
