import {
  fsyncSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  statfsSync,
  unlinkSync,
} from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { inWholePages, PAGE_BYTES } from '../../cluster/hardware/paged-cache.ts';
import { formatBytes, MB, sum } from '../../common/numbers.ts';
import { defaultSiteDir, docrootDir, targetsDir, WORK_DIR } from '../protocol/layout.ts';
import type { StoragePlan } from '../protocol/storage-plan.ts';
import { wantedSizes, writeTargets } from '../stager/targets.ts';
import { withLoopDevice } from './loop-device.ts';
import { run } from './run.ts';

const WRITING_DIR = `${WORK_DIR}/image/`;
/** What the file system needs beside the files: for each one an inode and a name, and a little for itself. */
const BYTES_A_FILE = 512;
const SPARE = { share: 0.05, bytes: 16 * MB, inodes: 1024 };

/** Makes an ext4 file system with all documents in it, and gives its open file. That has no name, so it cannot be left behind. */
export function writeImage({ imageFolder, docroots }: StoragePlan): number {
  const sites = [defaultSiteDir(), ...docroots.map((group) => docrootDir(group))];
  const sizes = [...wantedSizes().values(), ...sites.flatMap(sizesUnder)];
  const neededBytes = sum(sizes.map((size) => inWholePages(size) + BYTES_A_FILE));
  const imageBytes = inWholePages((1 + SPARE.share) * neededBytes + SPARE.bytes);
  const { bavail, bsize } = statfsSync(imageFolder);
  if (imageBytes > bavail * bsize)
    throw new Error(
      `the files take ${formatBytes(imageBytes)}, and ${imageFolder} has ${formatBytes(bavail * bsize)} free.`,
    );

  const path = join(imageFolder, `batonnet-${randomUUID()}.img`);
  const image = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  ftruncateSync(image, imageBytes);
  withLoopDevice(image, 'write', (device) => {
    const layout = ['-b', PAGE_BYTES, '-N', sizes.length + SPARE.inodes, '-m', 0].map(String);
    run('mke2fs', '-q', '-t', 'ext4', '-O', '^has_journal,^resize_inode', ...layout, device.path);
    mkdirSync(WRITING_DIR);
    run('mount', '-t', 'ext4', device.path, WRITING_DIR);
    mkdirSync(targetsDir(WRITING_DIR));
    writeTargets(targetsDir(WRITING_DIR), { leavesHoles: false });
    run('cp', '--recursive', '--no-dereference', '--sparse=never', ...sites, WRITING_DIR);
    run('umount', WRITING_DIR);
  });
  // Or the first reads would wait for this machine to write it.
  fsyncSync(image);
  return image;
}

/** Of all that is in a folder. It follows no link. */
export function sizesUnder(folder: string): number[] {
  return readdirSync(folder).flatMap((name) => {
    const stats = lstatSync(join(folder, name));
    return [stats.size, ...(stats.isDirectory() ? sizesUnder(join(folder, name)) : [])];
  });
}
