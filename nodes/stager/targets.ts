import { closeSync, existsSync, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { MB } from '../../common/numbers.ts';
import { contentAt } from '../protocol/documents.ts';
import { WANTED_FILE, workloadFile, WRITTEN_BYTES_FILE } from '../protocol/layout.ts';

/** The size of each of the workload's files that the run needs, by its target. Empty if there is no workload. */
export function wantedSizes(): Map<number, number> {
  const wanted = new Map<number, number>();
  if (!existsSync(WANTED_FILE)) return wanted;
  const sizes = readFileSync(workloadFile('sizes'));
  readFileSync(WANTED_FILE).forEach(
    (isWanted, target) => isWanted && wanted.set(target, sizes.readDoubleLE(8 * target)),
  );
  return wanted;
}

/** What lies beyond a file's written bytes is zeros. As a hole they take no room, but no disk is read for them either. */
export function writeTargets(folder: string, { leavesHoles }: { leavesHoles: boolean }): void {
  const sizes = wantedSizes();
  if (sizes.size === 0) return;
  const writtenBytes = readFileSync(WRITTEN_BYTES_FILE).readDoubleLE();
  const zeros = Buffer.alloc(MB);
  for (const [target, sizeBytes] of sizes) {
    const end = Math.min(sizeBytes, writtenBytes);
    const fd = openSync(folder + target, 'w');
    let at = 0;
    while (at < end) at += writeSync(fd, contentAt(target, at, end - at));
    if (leavesHoles && at < sizeBytes) ftruncateSync(fd, sizeBytes);
    else while (at < sizeBytes) at += writeSync(fd, zeros.subarray(0, sizeBytes - at));
    closeSync(fd);
  }
}
