import { existsSync, mkdirSync, statfsSync } from 'node:fs';
import { messageOf } from '../../common/errors.ts';
import { cachedTargetsFile, diskDir, targetsDir } from '../protocol/layout.ts';
import { type Cgroup, readStoragePlan } from '../protocol/storage-plan.ts';
import { sizesUnder, writeImage } from './image.ts';
import { withLoopDevice } from './loop-device.ts';
import { run } from './run.ts';

// Gives each back-end with `storage: real` its disk, from inside the cluster, and ends. Linux caches a file once for
// each device, so all can share one image and still have caches of their own.

const TMPFS_MAGIC = 0x01021994;

try {
  const plan = readStoragePlan();
  const image = writeImage(plan);
  for (const [host, { memory }] of Object.entries(plan.hosts)) {
    mountDisk(host, image, plan.imageFolder);
    // This reads every inode, and they stay in memory outside the server's cgroup. Only files' bytes then meet its cache and its throttle.
    sizesUnder(diskDir(host));
    if (existsSync(cachedTargetsFile(host))) fillCache(host, memory);
  }
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}

function mountDisk(host: string, image: number, imageFolder: string): void {
  withLoopDevice(image, 'read', ({ path, isDirect }) => {
    // Otherwise each page would be cached twice, and both copies would count against the cache's size.
    if (!isDirect && statfsSync(imageFolder).type !== TMPFS_MAGIC)
      throw new Error(`the file system of ${imageFolder} has no direct I/O.`);
    mkdirSync(diskDir(host), { recursive: true });
    run('mount', '-t', 'ext4', '-o', 'ro,noatime', path, diskDir(host));
  });
}

/** A page belongs to the cgroup of the process that first reads it. */
function fillCache(host: string, { folder }: Cgroup): void {
  const script = 'echo $$ > "$1/cgroup.procs"; cd "$2"; xargs cat < "$3" > /dev/null';
  run('sh', '-ec', script, 'sh', folder, targetsDir(diskDir(host)), cachedTargetsFile(host));
}
