import { KB, MB } from '../../common/numbers.ts';
import type { SyntheticSpec } from './synthetic.ts';
import { WIDE } from './wide.ts';

export interface Preset extends SyntheticSpec {
  /** Completes "like …". */
  like: string;
}

/** From Table 2 of the PRESS paper. */
function pressTrace(
  name: string,
  files: number,
  meanFileKB: number,
  requests: number,
  meanRequestKB: number,
  alpha: number,
): Preset {
  const like = `the ${name} trace of the PRESS paper`;
  return {
    like,
    files,
    dataSetBytes: files * meanFileKB * KB,
    requests,
    alpha,
    meanRequestBytes: meanRequestKB * KB,
  };
}

/** Synthetic stand-ins for the papers' logs. docs/workloads.md says where each number comes from. */
export const presets: Record<string, Preset> = {
  rice: {
    like: 'the Rice University trace of the LARD paper',
    files: 37_703,
    dataSetBytes: 1418 * MB,
    requests: 2_000_000,
    alpha: 1.28,
    shift: 14.62,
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
  clarknet: pressTrace('Clarknet', 28_864, 14.2, 2_978_121, 9.7, 0.77),
  rutgers: pressTrace('Rutgers', 18_370, 27.3, 498_646, 19.0, 0.79),
  forth: pressTrace('Forth', 11_931, 19.3, 400_335, 8.8, 0.81),
  combined: pressTrace('Combined', 64_651, 21.6, 12_590_736, 16.2, 0.78),
};

export const PRESET_NAMES = [...Object.keys(presets), WIDE];
