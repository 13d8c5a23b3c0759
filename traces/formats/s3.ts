import type { DurationField, TextFormat } from './format.ts';
import { clientOf, parseRequestLine } from './request.ts';

/** Owner, bucket, time, client, requester, id, operation and key. */
const START = /^[^ ]+ ([^ ]+) \[([^\]]+)\] ([^ ]+) [^ ]+ [^ ]+ [A-Z\d]+\.[\w.]+ ([^ ]+) /;
/** The request, status, error, bytes sent, the object's size, the total time and S3's part of it. */
const REST = /(?:"(.*?)"|-) (\d{3}|-) [^ ]+ (\d+|-) (\d+|-) (?:\d+|-) (\d+|-)(?: |$)/y;
const TURN_AROUND: DurationField = { name: 'turn-around time', unit: 'milliseconds', isFixed: true };

/** Amazon S3's server access log. Each bucket is a site. */
export const s3: TextFormat = {
  names: ['s3'],
  open: () => (line) => {
    const start = START.exec(line);
    if (start === null) return undefined;
    REST.lastIndex = start[0].length;
    const rest = REST.exec(line);
    if (rest === null) return undefined;
    const [, bucket, time, client, key] = start;
    const [, request = '', status, sentBytes, objectBytes, duration] = rest;
    const { method, url } = parseRequestLine(request);
    // A client may name the bucket in the host or in the path, and gets the same object.
    const hasBucket = url.startsWith(`/${bucket}/${key.startsWith(`${bucket}/`) ? `${bucket}/` : ''}`);
    return {
      format: 's3',
      method,
      url: hasBucket ? url.slice(bucket.length + 1) : url,
      status: Number(status) || 0,
      sizeBytes: Math.max(Number(sentBytes) || 0, Number(objectBytes) || 0),
      time,
      client: clientOf(client),
      site: bucket,
      duration,
      durationField: TURN_AROUND,
    };
  },
};

export function isS3Line(line: string): boolean {
  return START.test(line);
}
