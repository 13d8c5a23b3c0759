import { accessSync, constants, existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { fileProblem, HostError } from '../common/errors.ts';
import { STORAGE_FILE } from '../nodes/protocol/layout.ts';
import type { StoragePlan } from '../nodes/protocol/storage-plan.ts';
import { realStorageHostsOf } from '../topologies/hosts.ts';
import type { Topology } from '../topologies/topology.ts';
import { fileOf, type Installation, type Sandbox } from './runtimes/runtime.ts';
import { putFiles, runToEnd } from './staging.ts';

const LOOP_CONTROL = '/dev/loop-control';
/** Unlike /tmp, it is on a disk nearly everywhere. */
const USUAL_IMAGE_FOLDER = '/var/tmp';

/** Throws if this process could not make loop devices. */
export function requireLoopDevices(): void {
  const instead = 'Or use storage: modelled.';
  if (process.getuid!() !== 0)
    throw new HostError(
      `backends.storage: real needs root, to mount loop devices and throttle them. Run Batonnet with sudo. ${instead}`,
    );
  try {
    accessSync(LOOP_CONTROL, constants.W_OK);
  } catch (error) {
    throw new HostError(
      `backends.storage: real needs loop devices, and cannot use ${LOOP_CONTROL}: ${fileProblem(error)}. ` +
        `Run "modprobe loop". A container needs --privileged and -v /dev:/dev. ${instead}`,
    );
  }
}

/** Gives each back-end with real storage its disk, with all the documents that have been staged. */
export async function stageDisks(
  sandbox: Sandbox,
  installation: Installation,
  topology: Topology,
): Promise<void> {
  const hosts = realStorageHostsOf(topology);
  if (hosts.length === 0) return;
  const plan: StoragePlan = {
    imageFolder: resolve(
      process.env.TMPDIR || (existsSync(USUAL_IMAGE_FOLDER) ? USUAL_IMAGE_FOLDER : tmpdir()),
    ),
    docroots: topology.backends.flatMap(({ storage, docroot }, group) => (storage && docroot ? group : [])),
    hosts: Object.fromEntries(hosts.map((name) => [name, sandbox.storageCgroupsOf!(name)])),
  };
  const script = {
    purpose: "make the back-ends' disks",
    remedy: `It takes Linux 5.8 or later, and room in ${plan.imageFolder} on a file system with direct I/O. TMPDIR names another folder.`,
  };
  await putFiles(sandbox, [fileOf(STORAGE_FILE, JSON.stringify(plan))], script);
  await runToEnd(sandbox, installation, 'disks', script);
}
