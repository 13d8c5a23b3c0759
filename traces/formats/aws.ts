import { CUT, type DurationField, type TextFormat } from './format.ts';
import { isEscaped, parseRequestLine } from './request.ts';

/** Type (not in the classic format), time, balancer, client:port, target, three timers, two statuses, bytes in and out. */
const START =
  /^(?:[a-z0-9]+ )?(\d{4}-\d\d-\d\dT[\d:.]+Z) [^ ]+ \[?([^ \]]+)\]?:\d+ [^ ]+ -?[\d.]+ (-?[\d.]+) -?[\d.]+ (\d+|-) [^ ]+ \d+ (\d+) "/;
/** The second timer, which is the server's. The others are the balancer's own. */
const TARGET_TIME: DurationField = { name: 'target_processing_time', unit: 'seconds', isFixed: true };

/** Amazon's Application and Classic Load Balancers. */
export const aws: TextFormat = {
  names: ['aws', 'alb', 'elb'],
  open: () => (line) => {
    const fields = START.exec(line);
    if (fields === null) return undefined;
    const [start, time, client, duration, status, size] = fields;
    let end = start.length - 1;
    do end = line.indexOf('"', end + 1);
    while (end > 0 && (isEscaped(line, end) || (line[end + 1] ?? ' ') !== ' '));
    if (end < 0) return CUT;
    const { method, url } = parseRequestLine(line.slice(start.length, end));
    return {
      format: 'aws',
      method,
      url,
      status: Number(status) || 0,
      sizeBytes: Number(size),
      time,
      client,
      site: '',
      duration,
      durationField: TARGET_TIME,
    };
  },
};
