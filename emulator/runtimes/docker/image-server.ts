import { addAbortSignal, type Duplex, PassThrough } from 'node:stream';
import type Docker from 'dockerode';
import { imageMarkDir } from '../../../nodes/protocol/layout.ts';
import type { BackendGroup } from '../../../topologies/topology.ts';
import type { ImageServer } from '../runtime.ts';
import { RUN_LABEL } from './engine.ts';
import { closing, type ContainerRef, ENGINE_FAILED } from './exec.ts';

export interface ImageServerSetup extends ContainerRef {
  run: string;
  host: string;
  /** Of the host's own container, which is `container`. */
  settings: Docker.HostConfig;
  group: BackendGroup;
  variables: Record<string, string>;
}

/**
 * Starts the user's image in one more container, which shares the network of a host's. It shares the cluster's PID
 * namespace too, so it ends with the cluster, however that ends.
 */
export async function startImageServer(
  api: Docker,
  { container: hostContainer, signal, run, host, settings, group, variables }: ImageServerSetup,
): Promise<ImageServer> {
  const { image, command } = group.own!;
  const { PidMode, Mounts = [], CpuQuota, CpuPeriod, Memory, MemorySwap } = settings;
  const container = await api.createContainer({
    Image: image,
    Labels: { [RUN_LABEL]: run, 'batonnet.host': host },
    Env: Object.entries(variables).map((pair) => pair.join('=')),
    ...(command !== undefined && { Entrypoint: ['sh', '-c', command], Cmd: [] }),
    Healthcheck: { Test: ['NONE'] },
    HostConfig: {
      NetworkMode: `container:${hostContainer.id}`,
      PidMode,
      // Of the user's folders it gets only a docroot, which is the one that is read-only.
      Mounts: Mounts.filter(({ Type, ReadOnly }) => Type === 'volume' || ReadOnly).map((mount) => ({
        ...mount,
        ReadOnly: true,
      })),
      Tmpfs: { [imageMarkDir(host)]: 'ro' },
      CpuQuota,
      CpuPeriod,
      Memory,
      MemorySwap,
      AutoRemove: true,
      LogConfig: { Type: 'none', Config: {} },
    },
  });
  const attachment = { hijack: true, stream: true, stdout: true, stderr: true };
  const printed = (await container.attach(attachment)) as unknown as Duplex;
  const output = new PassThrough();
  container.modem.demuxStream(printed, output, output);
  const hasClosed = closing(addAbortSignal(signal, printed));
  // Asked before it starts, since one that ends at once is removed at once.
  const status: Promise<number> = container.wait({ condition: 'removed', abortSignal: signal }).then(
    ({ StatusCode }) => StatusCode,
    () => ENGINE_FAILED,
  );
  await container.start();
  const ended = hasClosed.then(() => status);
  return { output, ended, kill: async () => void (await Promise.all([container.kill(), ended])) };
}
