import type { ChildProcess, SpawnOptions } from 'node:child_process';

/** The place that holds the switches and the links. It has no address, and is not one of the hosts. */
export const SWITCHES = 'switches';

export interface SandboxSpec {
  hosts: string[];
  /** What /etc/hosts holds inside. */
  hostsFile: string;
  /** Folders of this machine, each by the path that it has inside. */
  mounts: Record<string, string>;
}

/** Isolated hosts with no network yet. Nothing in it outlives this process, however that ends. */
export interface Sandbox {
  /** How this process reaches a path that the hosts share. */
  pathOf(inside: string): string;
  /** In `ip` commands run on SWITCHES, a host's name stands for its network namespace. */
  spawn(host: string, command: string[], options: SpawnOptions): ChildProcess;
  /** Calls back if the sandbox ends before it is closed. */
  onLost(listener: (why: string) => void): void;
  /** Ends every process inside, and waits until they have gone. */
  close(): Promise<void>;
}

export interface Runtime {
  open(spec: SandboxSpec): Promise<Sandbox>;
}
