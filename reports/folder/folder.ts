import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { codeOf, InputError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import type { Topology } from '../../topologies/topology.ts';
import { resultsCsv } from '../tables/csv.ts';
import { type Figure, figuresOf, undrawnFigures } from '../figures/figures.ts';
import { changesIn, storedFor, writeArtifact } from './artifact.ts';
import { drawFigures, madeFrom, removeMadeFrom, writeWhole } from './files.ts';
import {
  alreadyThere,
  cannotWriteTo,
  CAPTURES_DIR,
  figurePaths,
  FIGURES_DIR,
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
import { missingRecords, recordsOf, withRecordsIn } from './records.ts';
import { runAgain } from '../pages/run-again.ts';
import type { Results } from '../results.ts';
import { mainTables } from '../tables/summary.ts';
import { joinedFiles } from '../tables/table-files.ts';
import { timelineFigures } from '../figures/timeline.ts';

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
  return ReportFolder.open(folder, results, force).writeReport(withRecordsIn(folder, results));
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
  private storingWarnings: string[] = [];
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
    makeOutFolder(path);
    try {
      fs.writeFileSync(join(path, RESULTS_FILE), jsonOf(results), { flag: 'wx' });
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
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

  /** Saves the numbers now, or shortly if they have only just been saved. */
  saveSoon(results: Results): void {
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
    if (!this.hasSaved) {
      this.removeOldReport();
      this.removeOldRecords(results);
      if (!this.keepsStoredFiles) this.storingWarnings = writeArtifact(results, this.path);
    }
    this.hasSaved = true;
    writeWhole(join(this.path, RESULTS_FILE), jsonOf(results));
    writeWhole(join(this.path, CSV_FILE), resultsCsv(results));
    this.restsUntilMs = performance.now() + REST_FACTOR * (performance.now() - startMs);
  }

  /** Saves the numbers, and draws the figures and the page. Returns its warnings. */
  async writeReport(results: Results): Promise<string[]> {
    this.save(results);
    const { drawn, warnings } = await drawFigures(join(this.path, FIGURES_DIR), figuresOfReport(results));
    warnings.push(...undrawnFigures(results), ...this.leftoverCaptures(results));
    const { md, tex } = joinedFiles(mainTables(results));
    const stored = storedFor(results, this.path);
    warnings.push(...this.storingWarnings, ...(stored ? changesIn(this.path, stored) : []));
    warnings.push(...missingRecords(results, this.path));
    writeWhole(join(this.path, MARKDOWN_FILE), md);
    writeWhole(join(this.path, LATEX_FILE), tex);
    writeWhole(join(this.path, PAGE_FILE), reportPage(results, drawn, warnings, runAgain(results, stored)));
    return warnings;
  }

  /** Gives the folder up if nothing was saved in it. */
  abandon(): void {
    if (this.hasSaved) return;
    for (const path of this.recordsAside.splice(0)) fs.renameSync(path + SET_ASIDE, path);
    if (!this.isClaimed) return;
    fs.rmSync(join(this.path, RESULTS_FILE), { force: true });
    if (fs.readdirSync(this.path).length === 0) fs.rmdirSync(this.path);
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
