import { existsSync } from 'node:fs';
import { release } from 'node:os';
import Docker from 'dockerode';
import { BatonnetError, codeOf, HostError, messageOf } from '../../../common/errors.ts';
import { hasEnded } from '../owner.ts';

/** Every container and volume has this label, with the name of its run. */
export const RUN_LABEL = 'batonnet.run';
const ANSWER_LIMIT_MS = 10_000;
const NOT_FOUND = 404;
const CONFLICT = 409;

export interface Engine {
  api: Docker;
  version: string;
  canLimit: { cpu: boolean; memory: boolean };
  /** As under a rootless engine. */
  usesUserNamespace: boolean;
}

export const REMOTE_ENGINE =
  'The Docker engine runs on another machine or in a virtual one, and the hosts must share a clock and a kernel with Batonnet. Run Batonnet there.';

let connected: Promise<Engine> | undefined;

/** The engine that DOCKER_HOST names, or this machine's. The first call also removes what killed runs have left. */
export function engine(): Promise<Engine> {
  return (connected ??= connect().catch((error: unknown) => {
    connected = undefined; // a program that uses the library may start an engine and try again
    throw error;
  }));
}

async function connect(): Promise<Engine> {
  const info = await askEngine();
  if (info.KernelVersion !== release()) throw new HostError(REMOTE_ENGINE);
  const api = new Docker();
  await asking('remove what an earlier run left', removeRuns(api, RUN_LABEL, hasEnded));
  return {
    api,
    version: info.ServerVersion,
    canLimit: { cpu: info.CpuCfsQuota, memory: info.MemoryLimit },
    usesUserNamespace:
      info.SecurityOptions?.some((option) => /^name=(rootless|userns)/.test(option)) ?? false,
  };
}

/** The fields of the engine's answer that we use. */
interface Info {
  KernelVersion: string;
  ServerVersion: string;
  CpuCfsQuota: boolean;
  MemoryLimit: boolean;
  SecurityOptions?: string[];
}

async function askEngine(): Promise<Info> {
  try {
    return await new Docker({ timeout: ANSWER_LIMIT_MS }).info();
  } catch (error) {
    const place = process.env.DOCKER_HOST || (error as { address?: string }).address || 'its usual socket';
    if (codeOf(error) === 'EACCES') {
      throw new HostError(
        `You may not use the Docker engine at ${place}. Join the group docker, or leave out --runtime docker.`,
      );
    }
    const rootless = `${process.env.XDG_RUNTIME_DIR}/docker.sock`;
    const other = existsSync(rootless) ? `DOCKER_HOST=unix://${rootless}` : 'DOCKER_HOST';
    const cause = ['ENOENT', 'ECONNREFUSED'].includes(codeOf(error)!) ? '' : ` (${complaintOf(error)})`;
    throw new HostError(
      `No Docker engine is running at ${place}${cause}. Start one, set ${other}, or leave out --runtime docker.`,
    );
  }
}

/** Removes the containers and volumes that have a label, and whose run's name passes the test. */
export async function removeRuns(
  api: Docker,
  label: string,
  passes: (run: string) => boolean,
): Promise<void> {
  const filters = { label: [label] };
  const isDue = ({ Labels }: { Labels: Record<string, string> }): boolean => passes(Labels[RUN_LABEL]);
  const containers = (await api.listContainers({ all: true, filters })).filter(isDue);
  await Promise.all(
    containers.map(async ({ Id }) => {
      // One that has ended is already being removed.
      await api.getContainer(Id).remove({ force: true, v: true }).catch(unless(NOT_FOUND, CONFLICT));
      await api.getContainer(Id).wait({ condition: 'removed' }).catch(unless(NOT_FOUND));
    }),
  );
  for (const { Name } of ((await api.listVolumes({ filters })).Volumes ?? []).filter(isDue))
    await api.getVolume(Name).remove().catch(unless(NOT_FOUND));
}

export async function imageId(api: Docker, name: string): Promise<string | undefined> {
  return (await api.getImage(name).inspect().catch(unless(NOT_FOUND)))?.Id;
}

/** Puts the engine's failure into words. `purpose` completes "Docker could not …". */
export function asking<T>(purpose: string, answer: Promise<T>, remedy = ''): Promise<T> {
  return answer.catch((error: unknown) => {
    if (error instanceof BatonnetError) throw error;
    throw new HostError(`Docker could not ${purpose}: ${complaintOf(error)}${remedy && `\n${remedy}`}`);
  });
}

export function complaintOf(error: unknown): string {
  return ((error as { json?: { message?: string } }).json?.message ?? messageOf(error)).trim();
}

function unless(...harmless: number[]): (error: { statusCode: number }) => undefined {
  return (error) => {
    if (harmless.includes(error.statusCode)) return undefined;
    throw error;
  };
}
