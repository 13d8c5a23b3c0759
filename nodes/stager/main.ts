import { closeSync, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { fileProblem } from '../../common/errors.ts';
import { contentAt } from '../protocol/documents.ts';
import { TARGETS_DIR, WANTED_FILE, workloadFile, WRITTEN_BYTES_FILE } from '../protocol/layout.ts';

// Writes the workload's files, from inside the cluster, and ends. What lies beyond a file's written bytes is a
// hole, which reads as zeros and takes no memory.

const sizes = readFileSync(workloadFile('sizes'));
const writtenBytes = readFileSync(WRITTEN_BYTES_FILE).readDoubleLE();
try {
  readFileSync(WANTED_FILE).forEach((isWanted, target) => {
    if (!isWanted) return;
    const sizeBytes = sizes.readDoubleLE(8 * target);
    const end = Math.min(sizeBytes, writtenBytes);
    const fd = openSync(TARGETS_DIR + target, 'w');
    for (let at = 0; at < end;) at += writeSync(fd, contentAt(target, at, end - at));
    if (end < sizeBytes) ftruncateSync(fd, sizeBytes);
    closeSync(fd);
  });
} catch (error) {
  console.error(fileProblem(error));
  process.exit(1);
}
