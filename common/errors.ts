/** The exit statuses of every command. */
export const ExitStatus = { done: 0, runFailed: 1, badInput: 2, hostLacks: 3, flagged: 4 } as const;

/** A failure that we foresaw. Its message says what to do, so it is shown without a stack trace. */
export abstract class BatonnetError extends Error {
  abstract readonly exitStatus: number;
}

/** The experiment started but could not finish. */
export class RunError extends BatonnetError {
  readonly exitStatus = ExitStatus.runFailed;
}

/** There is no room for a file that is to be written. Once there is, the same command works. */
export class DiskFullError extends RunError {}

/** A simulated cluster has fallen so far behind its load that the waiting requests would not fit in memory. */
export class OverloadError extends RunError {}

/** A file, a flag or a value is wrong. */
export class InputError extends BatonnetError {
  readonly exitStatus = ExitStatus.badInput;
}

/** This machine lacks a tool, a permission or a kernel feature. */
export class HostError extends BatonnetError {
  readonly exitStatus = ExitStatus.hostLacks;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

/** Why a file could not be used, in plain words. */
export function fileProblem(error: unknown): string {
  return FILE_PROBLEMS[codeOf(error) ?? ''] ?? messageOf(error);
}
