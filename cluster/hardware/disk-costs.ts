import { KB } from '../../common/numbers.ts';
import type { Costs } from '../../topologies/hardware/costs.ts';
import type { BackendGroup } from '../../topologies/topology.ts';

/** How much of a file Linux reads at once. It is the usual default, and a real disk is set to it, as kernels differ. */
export const READ_AHEAD_BYTES = 128 * KB;

/** How long a modelled disk takes for each block of a file. */
export interface DiskCosts {
  blockBytes: number;
  /** The wait before a file's first block, and before each later one. */
  latencyMs: number;
  seekMs: number;
  msPerByte: number;
  leastTransferMs: number;
}

/** For an emulated node whose real disk takes the time. */
export const NO_DISK_COSTS: DiskCosts = {
  blockBytes: READ_AHEAD_BYTES,
  latencyMs: 0,
  seekMs: 0,
  msPerByte: 0,
  leastTransferMs: 0,
};

/** The profile's. With `storage: real` they are the throttle's, under which the stricter of two limits sets each read's time. */
export function diskCostsOf({ storage, disk }: BackendGroup, costs: Costs): DiskCosts {
  if (storage === 'real') {
    const { iops = Infinity, bytesPerSecond = Infinity } = disk ?? {};
    return { ...NO_DISK_COSTS, msPerByte: 1000 / bytesPerSecond, leastTransferMs: 1000 / iops };
  }
  return {
    blockBytes: costs.blockBytes,
    latencyMs: costs.diskLatencyMs,
    seekMs: costs.diskSeekMs,
    msPerByte: costs.diskMsPerByte,
    leastTransferMs: 0,
  };
}
