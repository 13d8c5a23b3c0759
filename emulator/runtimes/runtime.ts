import type { Readable, Writable } from 'node:stream';
import type { StorageCgroups } from '../../nodes/protocol/storage-plan.ts';
import type { BackendGroup, Topology } from '../../topologies/topology.ts';
import type { Limit } from '../machine/capacity.ts';

/** The place that holds the switches and the links. It has no address, and is not one of the hosts. */
export const SWITCHES = 'switches';

/** A way to isolate hosts. */
export interface Runtime {
  /** Builds what this topology's hosts will run, or throws if they could not run here. It is quick the second time. */
  prepare(topology: Topology, onNote?: (text: string) => void): Promise<Installation>;
  /** What bounds the size of a cluster here. */
  limits(): Limit[];
  /** The pinned sysctls that its hosts lack on this machine. */
  hiddenSysctls(): Promise<string[]>;
  /** `commandHosts` are those on which a user's commands may run. */
  open(topology: Topology, commandHosts?: string[]): Promise<Sandbox>;
  /** Runs a user's command on a host of a sandbox that another process holds. If we are killed, so is the command. */
  attach(attachPoint: AttachPoint, command: string[]): Promise<number>;
}

/** What hosts run, by its paths inside them. */
export interface Installation {
  node: string;
  /** Has the bundled node programs and the preload library. */
  programsFolder: string;
  /** Has the programs that scripts/unpack.js has unpacked. */
  toolsFolder: string;
  /** For the report. */
  versions: Record<string, string>;
}

/**
 * Isolated hosts with their sysctls, limits, names and docroots, but no network yet. No process in it outlives
 * this one, however that ends.
 */
export interface Sandbox {
  /** Writes files into the memory that the hosts share. */
  put(files: Iterable<StagedFile>): Promise<void>;
  /** What stands for a host's network namespace in `ip` commands that run on SWITCHES. */
  networkOf(host: string): string;
  /** Put before a command on SWITCHES, it runs that in a host's network namespace. Absent if nothing can. */
  intoNetworkOf?(host: string): string[];
  /** Starts one of our own programs, with none of the user's environment. */
  spawn(host: string, command: string[]): Process;
  /** Runs a user's command in the current folder, and gives its exit status. Without input, it reads nothing of ours. */
  enter(host: string, command: string[], output: Output, hasInput?: boolean): Promise<number>;
  attachPointOf(host: string): AttachPoint;
  /** Put before a command on this host, it runs that as a user who is not root. */
  asUserOn(host: string): string[];
  /** For a back-end with `storage: real`. Absent if the runtime has none. */
  storageCgroupsOf?(host: string): StorageCgroups;
  /** Starts the server of `backends.image`, on a host's network. Absent if the runtime has no images. */
  startImage?(host: string, group: BackendGroup, variables: Record<string, string>): Promise<ImageServer>;
  /** Calls back if the sandbox ends before it is closed. */
  onLost(listener: (why: string) => void): void;
  /** Ends every process inside, and waits until they have gone. */
  close(): Promise<void>;
}

/** All that another process needs to enter a host. */
export interface AttachPoint {
  name: string;
  /** A command prefix for namespaces; a container's id and a folder for Docker. */
  runtimeArgs: string[];
}

/** Where a command's standard output goes. */
export type Output = 'stdout' | 'stderr';

export interface StagedFile {
  path: string;
  sizeBytes: number;
  content: Iterable<Uint8Array>;
}

export function fileOf(path: string, data: string | ArrayBufferView): StagedFile {
  const bytes =
    typeof data === 'string' ? Buffer.from(data) : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  return { path, sizeBytes: bytes.length, content: [bytes] };
}

export interface Process {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  /** Its exit status, as a shell would give it. */
  ended: Promise<number>;
}

/** The user's own server, in a container. */
export interface ImageServer {
  /** All that it prints. */
  output: Readable;
  ended: Promise<number>;
  /** Settles when it has gone. */
  kill(): Promise<void>;
}
