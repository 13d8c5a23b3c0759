import { closeSync, openSync, readFileSync } from 'node:fs';
import { READ_AHEAD_BYTES } from '../../cluster/hardware/disk-costs.ts';
import { PAGE_BYTES } from '../../cluster/hardware/paged-cache.ts';
import { EBUSY, must, SECTOR_BYTES, SYS, syscall } from '../native/sys.ts';

// From <linux/loop.h> and <linux/fs.h>. LOOP_CONFIGURE came with Linux 5.8.
const LOOP_CTL_GET_FREE = 0x4c82;
const LOOP_CONFIGURE = 0x4c0a;
const BLKRASET = 0x1262;
const Flag = { readOnly: 1, autoclear: 4, directIo: 16 };
/** The size of struct loop_config, and the places of its fields. */
const CONFIG_BYTES = 304;
const At = { fd: 0, blockBytes: 4, flags: 60 };

export interface LoopDevice {
  path: string;
  /** Whether it reads past the image's own page cache. Not every file system can. */
  isDirect: boolean;
}

/**
 * Shows an open file as a block device of its own, while `use` runs and then for as long as it is mounted. After that the
 * kernel detaches it, however the run has ended. losetup cannot ask for that, and mount gives one file only one device.
 */
export function withLoopDevice(
  image: number,
  mode: 'write' | 'read',
  use: (device: LoopDevice) => void,
): void {
  const config = Buffer.alloc(CONFIG_BYTES);
  config.writeUInt32LE(image, At.fd);
  config.writeUInt32LE(PAGE_BYTES, At.blockBytes);
  config.writeUInt32LE(Flag.autoclear | (mode === 'read' ? Flag.readOnly | Flag.directIo : 0), At.flags);
  const control = openSync('/dev/loop-control', 'r+');
  // Another program may take a device between the moment that it is found free and ours.
  for (let result = -EBUSY; result === -EBUSY;) {
    const name = `loop${must('find a free loop device', syscall(SYS.ioctl, control, LOOP_CTL_GET_FREE))}`;
    const device = openSync(`/dev/${name}`, 'r+');
    result = syscall(SYS.ioctl, device, LOOP_CONFIGURE, config);
    if (result !== -EBUSY) {
      must(`set up /dev/${name}`, result);
      must(
        'set how far it reads ahead',
        syscall(SYS.ioctl, device, BLKRASET, READ_AHEAD_BYTES / SECTOR_BYTES),
      );
      use({
        path: `/dev/${name}`,
        isDirect: Number(readFileSync(`/sys/block/${name}/loop/dio`, 'utf8')) === 1,
      });
    }
    closeSync(device);
  }
  closeSync(control);
}
