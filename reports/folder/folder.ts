import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { DiskFullError, InputError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import type { Topology } from '../../topologies/topology.ts';
import { resultsCsv } from '../tables/csv.ts';
import { type Figure, figuresOf, undrawnFigures } from '../figures/figures.ts';
import { changesIn, removeArtifact, storedFor, type Storing, storingOf } from './artifact.ts';
import { unmark, type Unsaved, withPointsKept } from './cut-short.ts';
import { drawFigures, madeFrom, removeMadeFrom } from './files.ts';
import {
  alreadyThere,
  cannotWriteTo,
  CAPTURES_DIR,
  figurePaths,
  FIGURES_DIR,
  hasResults,
  makeOutFolder,
  newFolderName,
  PAGE_FILE,
  RECORDS_DIR,
  refuseIfTaken,
  RESULTS_FILE,
  TABLES_DIR,
  takenIn,
} from './out-folder.ts';
import { jsonOf } from '../../common/text.ts';
import { reportPage } from '../pages/page.ts';
import {
  copiesOf,
  missingRecords,
  type RecordSources,
  recordsOf,
  recordSourcesIn,
  withOwnRecords,
} from './records.ts';
import { runAgain } from '../pages/run-again.ts';
import type { Results } from '../results.ts';
import { mainTables } from '../tables/summary.ts';
import { joinedFiles } from '../tables/table-files.ts';
import { timelineFigures } from '../figures/timeline.ts';
import { type Files, filesIn, removeIfEmpty, writeNew, writeTogether } from './write.ts';

const CSV_FILE = 'results.csv';
const MARKDOWN_FILE = 'results.md';
const LATEX_FILE = 'results.tex';
const OWN_NAMES = [
  RESULTS_FILE,
  CSV_FILE,
  MARKDOWN_FILE,
  LATEX_FILE,
  PAGE_FILE,
  FIGURES_DIR,
  TABLES_DIR,
  CAPTURES_DIR,
];
/** Ends the names of an earlier run's records, until the run that replaces it has saved a point. */
const SET_ASIDE = '.replaced';
/** A sweep of many quick points rests this many times as long as a save took, before it saves again. */
const REST_FACTOR = 20;

/** Writes all that `batonnet run` would. Returns its warnings. */
export async function writeReport(
  results: Results,
  folder: string,
  { force = false } = {},
): Promise<string[]> {
  const taken = force ? undefined : takenIn(folder, OWN_NAMES);
  if (taken)
    throw new InputError(`${folder} already holds ${taken}. Choose another folder, or pass { force: true }.`);
  const opened = ReportFolder.open(folder, results, force);
  return opened.writeReport(...withOwnRecords(results)).catch((error) => opened.fail(error));
}

/** Names the files that were made from a results.json. */
type FilesOf = (saved: Results) => string[];

/** Where a run's results and report go. */
export class ReportFolder {
  private hasSaved = false;
  private readonly oldCaptures: string[];
  private recordsAside: string[] = [];
  private hasOldRecords = true;
  private keepsStoredFiles = false;
  private storing: Storing | undefined;
  /** The results, while they have points that are not on the disk yet. */
  private unsaved: Results | undefined;
  private savedPoints = 0;
  /** The indices of the points that a resumed run found here. */
  private resumed: number[] = [];
  private restsUntilMs = 0;
  private laterSave: NodeJS.Timeout | undefined;

  private constructor(
    readonly path: string,
    /** Whether we made results.json, as opposed to finding an earlier run's. */
    private readonly isClaimed: boolean,
    private readonly filesOfOld: FilesOf = filesOfReport,
  ) {
    // Now, so that the capture of a point that is cut short is not called an earlier run's.
    this.oldCaptures = capturesIn(join(path, CAPTURES_DIR));
  }

  /** Throws if writing to the folder would replace anything. A folder named records is in the way only of a run that has them. */
  static checkFree(path: string, points: { topology: Topology }[]): void {
    const hasRecords = points.some(({ topology }) => topology.records);
    refuseIfTaken(path, hasRecords ? [...OWN_NAMES, RECORDS_DIR] : OWN_NAMES);
  }

  /** A new folder under results/, named for the experiment and the time. */
  static createNew(results: Results): ReportFolder {
    // Another command may claim the same name first.
    for (;;) {
      const path = newFolderName(results.name);
      if (ReportFolder.claim(path, results)) return new ReportFolder(path, true);
    }
  }

  /** With `force`, what the folder holds stays until the first point is saved. */
  static open(path: string, results: Results, force: boolean, filesOfOld?: FilesOf): ReportFolder {
    if (fs.existsSync(join(path, RESULTS_FILE)) && !hasResults(path)) fs.rmSync(join(path, RESULTS_FILE));
    const isClaimed = ReportFolder.claim(path, results);
    if (!isClaimed && !force) throw alreadyThere(path, RESULTS_FILE);
    return new ReportFolder(path, isClaimed, filesOfOld);
  }

  /** To draw a folder's own results again. What it stores to run them again stays as it is. */
  static reopen(path: string, filesOfOld: FilesOf): ReportFolder {
    const folder = new ReportFolder(path, false, filesOfOld);
    folder.keepsStoredFiles = true;
    return folder;
  }

  /** Creating the file is atomic, so of two runs that want one folder, only one gets it. */
  private static claim(path: string, results: Results): boolean {
    const isNew = !fs.existsSync(path);
    makeOutFolder(path);
    try {
      return writeNew(join(path, RESULTS_FILE), jsonOf(results));
    } catch (error) {
      if (isNew) removeIfEmpty(path);
      throw cannotWriteTo(path, error);
    }
  }

  /** For a run that replaces the folder's results. Its records may take the old ones' names before its first save. */
  setOldRecordsAside(): void {
    this.recordsAside = madeFrom(this.path, RESULTS_FILE, recordsOf)
      .map((name) => join(this.path, name))
      .filter(fs.existsSync);
    for (const path of this.recordsAside) fs.renameSync(path, path + SET_ASIDE);
    this.hasOldRecords = false;
  }

  /** For a run that goes on from the folder's results. */
  resumeFrom({ points }: Results): void {
    this.savedPoints = points.length;
    this.resumed = points.map(({ index }) => index);
  }

  /** Saves the numbers now, or shortly if they have only just been saved. */
  saveSoon(results: Results): void {
    this.unsaved = results;
    const waitMs = this.restsUntilMs - performance.now();
    if (waitMs <= 0) return this.save(results);
    this.laterSave ??= setTimeout(() => {
      try {
        this.save(results);
      } catch {
        // The next save meets the same fault, and has a caller to tell.
      }
    }, waitMs);
  }

  private save(results: Results): void {
    const startMs = performance.now();
    clearTimeout(this.laterSave);
    this.laterSave = undefined;
    this.write(results, numbersOf(results));
    this.unsaved = undefined;
    this.savedPoints = results.points.length;
    this.restsUntilMs = performance.now() + REST_FACTOR * (performance.now() - startMs);
  }

  /** Writes the figures, the tables and the page, with the numbers and copies of the `records`. Returns its warnings. */
  async writeReport(results: Results, records: RecordSources = new Map()): Promise<string[]> {
    // New points are saved by themselves, so that they are kept even if the figures do not fit.
    if (this.unsaved) this.save(results);
    const { drawn, files, warnings } = await drawFigures(FIGURES_DIR, figuresOfReport(results));
    const storing = this.storingFor(results);
    const stored = storing ? storing.manifest : storedFor(results, this.path);
    const isOnDisk = this.hasSaved || this.keepsStoredFiles;
    warnings.push(
      ...undrawnFigures(results),
      ...this.leftoverCaptures(results),
      ...(storing?.warnings ?? []),
      ...(stored && isOnDisk ? changesIn(this.path, stored) : []),
      ...missingRecords(results, this.path, records),
    );
    const { md, tex } = joinedFiles(mainTables(results));
    files.set(MARKDOWN_FILE, md).set(LATEX_FILE, tex);
    files.set(PAGE_FILE, reportPage(results, drawn, warnings, runAgain(results, stored)));
    const numbers = this.hasSaved ? [] : numbersOf(results);
    this.write(results, new Map([...copiesOf(records), ...numbers, ...files]), [...records.keys()]);
    return warnings;
  }

  /** With the first files, what the folder held goes, but only once they are whole on the disk. */
  private write(results: Results, files: Files, oldRecords: string[] = []): void {
    if (this.hasSaved) return writeTogether(filesIn(this.path, files));
    const stored = this.storingFor(results)?.files ?? [];
    writeTogether(filesIn(this.path, [...stored, ...files]), () => {
      this.removeOldReport();
      this.removeOldRecords(results);
      for (const name of oldRecords) fs.rmSync(join(this.path, name), { force: true });
      if (!this.keepsStoredFiles) removeArtifact(this.path);
      unmark(this.path);
    });
    this.hasSaved = true;
  }

  private storingFor(results: Results): Storing | undefined {
    return this.keepsStoredFiles ? undefined : (this.storing ??= storingOf(results, this.path));
  }

  /** Throws the error that ended the writing. If it is a full disk, it then says where the finished points are. */
  fail(error: unknown): never {
    const { path: folder, savedPoints: saved, unsaved } = this;
    const elsewhere = (results: Results): Unsaved => ({
      points: results.points.length,
      json: jsonOf(results),
      others: copiesOf(recordSourcesIn([{ path: folder, results }])),
    });
    const told =
      error instanceof DiskFullError
        ? withPointsKept(error, folder, saved, unsaved && elsewhere(unsaved))
        : error;
    this.abandon();
    throw told;
  }

  /** Gives the folder up if nothing was saved in it. */
  abandon(): void {
    if (this.hasSaved) return;
    // The records of points that were never saved must not pass for an earlier run's.
    for (const { records } of this.unsaved?.points.filter((point) => !this.resumed.includes(point.index)) ??
      [])
      if (records) fs.rmSync(join(this.path, records), { force: true });
    if (this.unsaved) removeIfEmpty(join(this.path, RECORDS_DIR));
    for (const path of this.recordsAside.splice(0)) fs.renameSync(path + SET_ASIDE, path);
    if (!this.isClaimed) return;
    fs.rmSync(join(this.path, RESULTS_FILE), { force: true });
    unmark(this.path);
    removeIfEmpty(this.path);
  }

  /** They cannot be made again, so they stay, but they must not pass for this run's. */
  private leftoverCaptures(results: Results): string[] {
    const [folder, own] = [join(this.path, CAPTURES_DIR), capturesOf(results)];
    const left = this.oldCaptures.filter((name) => !own.includes(name) && fs.existsSync(join(folder, name)));
    return left.length === 0 ? [] : [`${folder} still holds an earlier run's ${listOf(left, 'and')}.`];
  }

  /** Those that the new results name are theirs, as when a run is resumed. */
  private removeOldRecords(results: Results): void {
    const kept = new Set(recordsOf(results));
    if (this.hasOldRecords)
      removeMadeFrom(this.path, RESULTS_FILE, (old: Results) =>
        recordsOf(old).filter((name) => !kept.has(name)),
      );
    for (const path of this.recordsAside) fs.rmSync(path + SET_ASIDE, { force: true });
  }

  /** An old page or figure must not stand beside new numbers. Files that we did not write stay. */
  private removeOldReport(): void {
    removeMadeFrom(this.path, RESULTS_FILE, this.filesOfOld);
    for (const name of [PAGE_FILE, MARKDOWN_FILE, LATEX_FILE])
      fs.rmSync(join(this.path, name), { force: true });
  }
}

function numbersOf(results: Results): Files {
  return new Map([
    [RESULTS_FILE, jsonOf(results)],
    [CSV_FILE, resultsCsv(results)],
  ]);
}

/** A paper's are in a folder for each part. */
function capturesIn(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.pcap'))
      .sort();
  } catch {
    return []; // most runs have no such folder
  }
}

function capturesOf({ points }: Results): string[] {
  return points.flatMap(({ captures = [] }) => captures.map(({ file }) => basename(file)));
}

function figuresOfReport(results: Results): Figure[] {
  return [...figuresOf(results), ...timelineFigures(results)];
}

/** What a report makes from its results.json. */
export function filesOfReport(results: Results): string[] {
  const figures = figuresOfReport(results).flatMap(({ name }) => figurePaths(name));
  return [CSV_FILE, MARKDOWN_FILE, LATEX_FILE, PAGE_FILE, ...figures];
}
