import type { DurationField, TextFormat } from './format.ts';

/** Time, duration, client, result/status, bytes, method, URL, user, and hierarchy/peer. */
const LINE =
  /^ *(\d{9,10}\.\d+) +(-?\d+) +([^ ]+) +[A-Z_-]+\/(\d{3}) +(\d+) +([^ ]+) +([^ ]+(?: [^ ]+){0,50}?) +[^ ]+ +[A-Z_-]+\//;
const ELAPSED: DurationField = { name: 'elapsed', unit: 'milliseconds', isFixed: true };

/** Squid's native format. */
export const squid: TextFormat = {
  names: ['squid'],
  open: () => (line) => {
    const fields = LINE.exec(line);
    if (fields === null) return undefined;
    const [, time, duration, client, status, size, method, url] = fields;
    return {
      format: 'squid',
      method: method === 'NONE' || method === '-' ? '' : method,
      url,
      status: Number(status),
      sizeBytes: Number(size),
      time: Number(time),
      client,
      site: '',
      duration,
      durationField: ELAPSED,
    };
  },
};
