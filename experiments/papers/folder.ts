import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DiskFullError } from '../../common/errors.ts';
import { sum } from '../../common/numbers.ts';
import { jsonOf } from '../../common/text.ts';
import { withPointsKept } from '../../reports/folder/cut-short.ts';
import { hasResults, makeOutFolder, RESULTS_FILE } from '../../reports/folder/out-folder.ts';
import { type Files, filesIn, writeTogether, writeWhole } from '../../reports/folder/write.ts';
import { clearReproduction, drawReproduction } from './report.ts';
import type { Reproduction } from './reproduction.ts';

/** Where a reproduction's results and report go, as it runs. */
export class ReproductionFolder {
  private constructor(
    private readonly path: string,
    /** Whether we made results.json, as opposed to finding an earlier run's. */
    private readonly isClaimed: boolean,
    /** Whether it holds an earlier report, which stays until there is something whole to take its place. */
    private holdsOld: boolean,
    private savedPoints: number,
  ) {}

  /** `earlier` is what the folder holds, if the run goes on from that. */
  static open(
    path: string,
    planned: Reproduction,
    earlier: Reproduction | undefined,
    force = false,
  ): ReproductionFolder {
    const isNew = !hasResults(path);
    // To save it now claims the folder, and shows at once if that cannot be written to.
    if (isNew) {
      makeOutFolder(path);
      writeWhole(join(path, RESULTS_FILE), jsonOf(planned));
    }
    return new ReproductionFolder(
      path,
      isNew,
      force || earlier !== undefined,
      earlier ? pointsIn(earlier) : 0,
    );
  }

  /** Saves the numbers, if there are new ones. */
  save(reproduction: Reproduction): void {
    if (pointsIn(reproduction) <= this.savedPoints) return;
    this.write(new Map([[RESULTS_FILE, jsonOf(reproduction)]]));
    this.savedPoints = pointsIn(reproduction);
  }

  /** Returns all warnings. */
  async writeReport(reproduction: Reproduction): Promise<string[]> {
    // New points are saved by themselves, so that they are kept even if the figures do not fit.
    this.save(reproduction);
    const { files, warnings } = await drawReproduction(reproduction);
    this.write(files);
    return warnings;
  }

  /** Gives the folder up, as nothing has finished. */
  abandon(): void {
    if (this.isClaimed) rmSync(join(this.path, RESULTS_FILE));
  }

  /** Throws the error that ended the run. If it is a full disk, it then says where the finished points are. */
  fail(error: unknown, reproduction: Reproduction): never {
    if (!(error instanceof DiskFullError)) throw error;
    const all = { points: pointsIn(reproduction), json: jsonOf(reproduction) };
    throw withPointsKept(error, this.path, this.savedPoints, all);
  }

  private write(files: Files): void {
    writeTogether(filesIn(this.path, files), this.holdsOld ? () => clearReproduction(this.path) : undefined);
    this.holdsOld = false;
  }
}

function pointsIn({ parts }: Reproduction): number {
  return sum(Object.values(parts).map(({ points }) => points.length));
}
