import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../common/numbers.ts';
import { cgroupsAbove } from '../runtimes/namespaces/hierarchies.ts';

// In a container with "--cpus", or under systemd's CPUQuota, the cores look idle while all our processes stand still.

interface Quota {
  folder: string;
  cores: number;
  periodMs: number;
}

let quotas: Quota[] | undefined;

/** How many cores' worth of time this process and its children may use. Infinity if no quota says. */
export function quotaCores(): number {
  return Math.min(...allQuotas().map(({ cores }) => cores));
}

/** The length so far of the periods in which a quota ran out. */
export function throttledMs(): number {
  const ofEach = allQuotas().map(
    ({ folder, periodMs }) =>
      periodMs * Number(/^nr_throttled (\d+)/m.exec(textOf(folder, 'cpu.stat'))?.[1] ?? 0),
  );
  return sum(ofEach);
}

function allQuotas(): Quota[] {
  return (quotas ??= cgroupsAbove('cpu').flatMap((folder) => {
    // Version 2 has both in one file. With no quota it says "max", and version 1 says -1.
    const text =
      textOf(folder, 'cpu.max') || textOf(folder, 'cpu.cfs_quota_us') + textOf(folder, 'cpu.cfs_period_us');
    const [quotaUs, periodUs] = text.split(/\s+/).map(Number);
    return quotaUs > 0 ? [{ folder, cores: quotaUs / periodUs, periodMs: periodUs / 1000 }] : [];
  }));
}

function textOf(folder: string, file: string): string {
  return existsSync(join(folder, file)) ? readFileSync(join(folder, file), 'utf8') : '';
}
