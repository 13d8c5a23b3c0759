import type { LogEntry, LogFormat } from './format.ts';

/** Client, identity, user and [time]. */
const WHO_AND_WHEN = String.raw`^\s*\S+\s+\S+\s+\S+\s+\[[^\]]+\]\s+`;
/** "request line", status and size. Old servers did not escape quotes, so the status ends the request line. */
const REQUEST_AND_REPLY = String.raw`"(.*?)(?<!\\)"\s+(\d{3})\s+(\d{1,15}|-)`;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;

const REQUEST_LINE = /^([A-Za-z-]+) +(\S.*?)(?: +HTTP\/[\d.]+)? *$/;

/** `%h %l %u %t "%r" %>s %b` */
export const common = apacheFormat('common', String.raw`\s*$`);

/** Common, then the referrer and the user agent. Servers often append fields of their own. */
export const combined = apacheFormat('combined', String.raw`\s+${QUOTED}\s+"`);

function apacheFormat(name: string, ending: string): LogFormat {
  const pattern = new RegExp(WHO_AND_WHEN + REQUEST_AND_REPLY + ending);
  return {
    name,
    parse(line: string): LogEntry | undefined {
      const fields = pattern.exec(line);
      if (fields === null) return undefined;
      const [, requestLine, status, size] = fields;
      const [, method = '', url = ''] = REQUEST_LINE.exec(requestLine) ?? [];
      // %b writes a dash for a reply with no body.
      return { method, url, status: Number(status), sizeBytes: size === '-' ? 0 : Number(size) };
    },
  };
}
