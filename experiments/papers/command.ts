import { quoted } from '../../emulator/runtimes/script.ts';
import { DEFAULT_RUNTIME } from '../../emulator/runtimes/registry.ts';
import { partsFor } from './reproduce.ts';
import type { Reproduction } from './reproduction.ts';

/** The command that makes a reproduction again. */
export function commandOf({ paper, quick, traces, settings, parts }: Reproduction): string {
  const ran = Object.keys(parts);
  const runtime = Object.values(parts).find(({ environment }) => environment.runtime)?.environment.runtime;
  const planned = partsFor({ paper, quick, traces });
  const isAll = ran.length === planned.length && planned.every(({ name }) => name in parts);
  const words = [
    ...['batonnet', 'reproduce', paper],
    ...(quick ? ['--quick'] : []),
    ...(isAll ? [] : ran.flatMap((part) => ['--only', part])),
    ...Object.entries(traces).flatMap(([name, log]) => ['--trace', `${name}=${log}`]),
    ...settings.flatMap((setting) => ['--set', setting]),
    ...(runtime && runtime !== DEFAULT_RUNTIME ? ['--runtime', runtime] : []),
  ];
  return words.map((word) => (/^[\w./=-]+$/.test(word) ? word : quoted(word))).join(' ');
}
