import { stringify } from 'csv-stringify/sync';
import type { MonitorReport } from '../../cluster/counters/monitoring.ts';
import { DiskFullError } from '../../common/errors.ts';
import { drawFigures, removeMadeFrom } from './files.ts';
import { markup } from '../pages/markup.ts';
import { MONITOR_PREFIX, monitorFigures } from '../pages/monitoring.ts';
import { figurePaths, FIGURES_DIR, makeOutFolder, refuseIfTaken } from './out-folder.ts';
import { jsonOf } from '../../common/text.ts';
import { images, monitorSummary, page, warningBox } from '../pages/page-parts.ts';
import { filesIn, rescue, writeTogether } from './write.ts';

// What `monitor --out` writes. Its files are named apart from a run's, so it can be added to a run's folder.

const JSON_FILE = 'monitor.json';
const CSV_FILE = 'monitor.csv';
export const MONITOR_PAGE = 'monitor.html';
const FIGURE_PREFIX = `capture-${MONITOR_PREFIX}`;

/** Throws now, and not after hours of watching, if the report could not be written. */
export function prepareMonitorFolder(folder: string, force = false): void {
  if (!force) refuseIfTaken(folder, [JSON_FILE, CSV_FILE, MONITOR_PAGE]);
  makeOutFolder(folder);
}

/** Returns a warning if the figures could not be drawn. */
export async function writeMonitorReport(
  report: MonitorReport,
  title: string,
  folder: string,
): Promise<string[]> {
  const rows = report.series.map(({ responseMs, transferMs, ...counts }) => ({
    ...counts,
    responseMeanMs: responseMs?.mean,
    responseMaxMs: responseMs?.max,
    transferMeanMs: transferMs?.mean,
    transferMaxMs: transferMs?.max,
  }));
  const { drawn, files, warnings } = await drawFigures(FIGURES_DIR, monitorFigures(report, FIGURE_PREFIX));
  const body = markup`${warningBox([...report.warnings, ...warnings])}${monitorSummary(report)}${images(drawn)}`;
  files.set(JSON_FILE, jsonOf(report)).set(CSV_FILE, stringify(rows, { header: true }));
  files.set(MONITOR_PAGE, page(title, body));
  try {
    writeTogether(filesIn(folder, files), () =>
      removeMadeFrom(folder, JSON_FILE, (old: MonitorReport) =>
        monitorFigures(old, FIGURE_PREFIX).flatMap(({ name }) => figurePaths(name)),
      ),
    );
  } catch (error) {
    // What was seen on an interface cannot be watched again.
    const elsewhere =
      error instanceof DiskFullError && (rescue(files) ?? rescue(new Map([[JSON_FILE, jsonOf(report)]])));
    throw elsewhere
      ? new DiskFullError(`${error.message}\nThe monitor's results are in ${elsewhere}.`)
      : error;
  }
  return warnings;
}
