import type { LiveUpdate } from '../cluster/counters/monitoring.ts';
import type { PointResult, Results, Saved, Shard } from '../reports/format.ts';

export interface RunOptions {
  /** How the emulator isolates hosts. */
  runtime?: string;
  /** How many points run at once. By default as many as the machine has cores to spare for, or with `onGlimpse` one emulated point. */
  jobs?: number;
  /** Runs only this share of the points. */
  shard?: Shard;
  /** Gives the results of an earlier run of this experiment, whose points then do not run again. */
  resume?(planned: Results): Saved | undefined;
  /** Every point has been checked, and the first is about to run. */
  onStart?(results: Results): void;
  /** `share` of the first point that is not yet in the results is done. */
  onProgress?(pointIndex: number, share: number, status: string): void;
  onNote?(text: string): void;
  /** Gives the folder for `capture`'s files. It is first called after `onStart`. By default, a new temporary one. */
  captureFolder?(): string;
  /**
   * Gives the folder for the files of `records`. It is first called after `onStart`. A point's `records` is then a path
   * from the folder above that one. By default it is a new temporary one, and the paths are absolute.
   */
  recordsFolder?(): string;
  /** Hears about once a second how an emulated point's cluster is doing. */
  onGlimpse?(pointIndex: number, update: LiveUpdate): void;
  /** A point has been added to the results. */
  onPoint?(point: PointResult, results: Results): void;
}
