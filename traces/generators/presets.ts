import { KB, MB } from '../../common/numbers.ts';
import { FITTED } from './fitted.generated.ts';
import type { SyntheticSpec } from './synthetic.ts';
import { WIDE } from './wide.ts';

export interface Preset extends SyntheticSpec {
  /** Completes "like …". */
  like: string;
}

/** Table 2 of the PRESS paper. */
const TABLE_2 = {
  clarknet: {
    title: 'Clarknet',
    files: 28_864,
    fileKB: 14.2,
    requests: 2_978_121,
    requestKB: 9.7,
    alpha: 0.77,
  },
  rutgers: { title: 'Rutgers', files: 18_370, fileKB: 27.3, requests: 498_646, requestKB: 19.0, alpha: 0.79 },
  forth: { title: 'Forth', files: 11_931, fileKB: 19.3, requests: 400_335, requestKB: 8.8, alpha: 0.81 },
  combined: {
    title: 'Combined',
    files: 64_651,
    fileKB: 21.6,
    requests: 12_590_736,
    requestKB: 16.2,
    alpha: 0.78,
  },
};
export type PressTrace = keyof typeof TABLE_2;

/** With it, about as many files have 128 KB or more as in a sample of the real ClarkNet log. */
const PRESS_SPREAD = 1.32;

/** Table 2 alone gives a popularity that is too flat: no file is asked for only a few times, as most of a real log's are. */
function pressPresets(name: PressTrace): [string, Preset][] {
  const { title, files, fileKB, requests, requestKB, alpha } = TABLE_2[name];
  const like = `the ${title} trace of the PRESS paper`;
  const flat = {
    like,
    files,
    dataSetBytes: files * fileKB * KB,
    requests,
    alpha,
    meanRequestBytes: requestKB * KB,
  };
  return [
    [name, { ...flat, cutoff: FITTED[name], spread: PRESS_SPREAD }],
    [`${name}-flat`, flat],
  ];
}

const RICE = { like: 'the Rice University trace of the LARD paper', files: 37_703, dataSetBytes: 1418 * MB };

/** Synthetic stand-ins for the papers' logs. docs/workloads.md says where each number comes from. */
export const presets: Record<string, Preset> = {
  rice: { ...RICE, requests: 2_000_000, alpha: 1.28, shift: 14.62 },
  'rice-echo': {
    ...RICE,
    requests: 2_300_000,
    alpha: 0.979,
    shift: 5.084,
    cutoff: 20_731,
    growth: 0.296,
    echo: { chance: FITTED['rice-echo'], medianGap: 3000 },
  },
  ibm: {
    like: 'the IBM trace of the LARD paper',
    files: 38_527,
    dataSetBytes: 1029 * MB,
    requests: 6_000_000,
    alpha: 1.4,
    shift: 7.42,
    cutoff: 15_100,
  },
  chess: {
    like: "the LARD paper's chess match trace, which fits in one cache",
    files: 1000,
    dataSetBytes: 16 * MB,
    requests: 1_000_000,
    alpha: 1,
  },
  ...Object.fromEntries((Object.keys(TABLE_2) as PressTrace[]).flatMap(pressPresets)),
};

export const PRESET_NAMES = [...Object.keys(presets), WIDE];

/** Present if a workload is a preset whose requests have changed between releases. */
export function revisionNoteFor(source: object): string | undefined {
  const name = Object.keys(TABLE_2).find((one) => 'preset' in source && source.preset === one);
  return (
    name &&
    `The first release of Batonnet had other requests for the preset ${name}. They are now the preset ${name}-flat.`
  );
}
