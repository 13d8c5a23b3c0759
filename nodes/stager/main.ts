import { fileProblem } from '../../common/errors.ts';
import { targetsDir } from '../protocol/layout.ts';
import { writeTargets } from './targets.ts';

// Writes the workload's files into memory, from inside the cluster, and ends.
try {
  writeTargets(targetsDir(), { leavesHoles: true });
} catch (error) {
  console.error(fileProblem(error));
  process.exit(1);
}
