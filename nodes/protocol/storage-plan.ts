import { readFileSync } from 'node:fs';
import { STORAGE_FILE } from './layout.ts';

export interface Cgroup {
  version: 1 | 2;
  folder: string;
}

/** Those that a server with real storage runs in. Under cgroups v2 they are one and the same. */
export interface StorageCgroups {
  memory: Cgroup;
  io: Cgroup;
}

/** What the control plane has prepared for `storage: real`. */
export interface StoragePlan {
  /** A folder of this machine, on whose disk the image goes. */
  imageFolder: string;
  /** The groups whose docroots go into the image. */
  docroots: number[];
  /** By name. */
  hosts: Record<string, StorageCgroups>;
}

export function readStoragePlan(): StoragePlan {
  return JSON.parse(readFileSync(STORAGE_FILE, 'utf8'));
}
