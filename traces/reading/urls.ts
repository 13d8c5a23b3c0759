import { doubled } from '../../common/typed-arrays.ts';
import { apache } from '../formats/apache/apache.ts';
import type { LogEntry } from '../formats/format.ts';
import { bytesOf } from '../input/lines.ts';
import type { Urls } from '../workload.ts';

const SCHEME_AND_HOST = /^[a-z][a-z\d+.-]*:\/\/(?:[^/?#]*@)?([^/?#]*)/i;
const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;
/** How Apache and nginx write a byte that would spoil the log's line. */
const LOGGED_ESCAPE = /\\(?:x([\da-f]{2})|(["\\bnrtv]))/gi;
const ESCAPED_CONTROLS: Record<string, string> = { b: '\b', n: '\n', r: '\r', t: '\t', v: '\v' };
/** All that RFC 3986 does not allow in a path or a query, but for the brackets, which clients send as they are. */
const UNSAFE = /[^\w\-.~!$&'()*+,;=:@/?[\]%]|%(?![\da-f]{2})/gi;

/** Keeps each target's URL, in a form that is safe to send. */
export class UrlRecorder {
  private starts: Int32Array = new Int32Array(1024);
  private targets = 0;
  private text = Buffer.alloc(1024);
  private textBytes = 0;

  /** Call it for each new target. */
  add(entry: LogEntry): void {
    const line = `${sendable(entry)}\n`;
    if (this.targets === this.starts.length) this.starts = doubled(this.starts);
    const start = (this.starts[this.targets++] = this.textBytes);
    this.textBytes += line.length;
    if (this.textBytes > this.text.length) this.text = Buffer.concat([this.text], 2 * this.textBytes);
    this.text.write(line, start, 'latin1');
  }

  finish(): Urls {
    return {
      urlStarts: new Uint32Array(this.starts.subarray(0, this.targets)),
      urlText: new Uint8Array(this.text.subarray(0, this.textBytes)),
    };
  }
}

/** The host, if the log names a valid one, and then the path and query. No byte of it can end a request's line or add a header. */
function sendable({ url, site, format }: LogEntry): string {
  const [prefix = '', host = site] = SCHEME_AND_HOST.exec(url) ?? [];
  const path = asRequested(bytesOf(url.slice(prefix.length)).toString('latin1'), format).replace(
    UNSAFE,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
  return (HOST.test(host) ? host : '') + (path.startsWith('/') ? path : `/${path}`);
}

/** Undoes the escapes that are the log's own. */
function asRequested(path: string, format: string): string {
  if (format === 'haproxy') return path.replace(/#([\dA-F]{2})/g, '%$1');
  if (!apache.names.includes(format)) return path;
  return path.replace(LOGGED_ESCAPE, (_, hex?: string, letter?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPED_CONTROLS[letter!] ?? letter),
  );
}
