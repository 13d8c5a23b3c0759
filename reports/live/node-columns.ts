import { formatNumber, formatPercent } from '../../common/numbers.ts';
import type { NodeUpdate } from '../../cluster/counters/monitoring.ts';
import type { Columns } from '../tables/columns.ts';

const whole = (value: number | undefined): string | undefined =>
  value === undefined ? undefined : formatNumber(value);
const percent = (share: number | undefined): string | undefined =>
  share === undefined ? undefined : formatPercent(share, 0);

/** How each host of a running cluster is doing, for the live view and the shell. */
export const NODE_COLUMNS: Columns<NodeUpdate> = {
  node: ({ name }) => name,
  'req/s': ({ throughput }) => whole(throughput),
  load: ({ load }) => whole(load),
  hits: ({ hitRatio }) => percent(hitRatio),
  CPU: ({ cpu }) => percent(cpu),
  disk: ({ disk }) => percent(disk),
  link: ({ link }) => percent(link),
  'CPU queue': ({ cpuQueue }) => whole(cpuQueue),
  'disk queue': ({ diskQueue }) => whole(diskQueue),
  waiting: ({ waiting }) => whole(waiting),
  processes: ({ processes }) => whole(processes),
};
