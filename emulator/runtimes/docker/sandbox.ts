import { once, setMaxListeners } from 'node:events';
import { addAbortSignal, type Duplex, PassThrough } from 'node:stream';
import type Docker from 'dockerode';
import { onInterrupt } from '../../../common/cleanup.ts';
import { SERVER_USER_ID, WORK_DIR } from '../../../nodes/protocol/layout.ts';
import type { BackendGroup } from '../../../topologies/topology.ts';
import { failureOf } from '../process.ts';
import { newRunName } from '../owner.ts';
import {
  type AttachPoint,
  type ImageServer,
  type Output,
  type Process,
  type Sandbox,
  type StagedFile,
  SWITCHES,
} from '../runtime.ts';
import { HOLD_AND_REAP } from '../script.ts';
import { archiveOf } from './archive.ts';
import { asking, removeRuns, RUN_LABEL } from './engine.ts';
import { closing, execForUser, execIn, type ContainerRef } from './exec.ts';
import { startImageServer } from './image-server.ts';

/** A container's first process says its number, and then waits for our end of its input to close, as it does when we end. */
const HOLD = `echo $$; ${HOLD_AND_REAP}`;

interface HostContainer extends ContainerRef {
  settings: Docker.HostConfig;
  pid: string;
}

/** Settings for the switches' container, and for each host's by its name. */
export interface Containers {
  switches: Docker.HostConfig;
  hosts: Record<string, Docker.HostConfig>;
}

/**
 * Each host is a container with no network. They share a volume in memory, and the PID namespace of one more
 * container, for the switches. From there a veth can be put into any of them, with no help from this machine.
 */
export async function openContainers(api: Docker, image: string, containers: Containers): Promise<Sandbox> {
  const sandbox = new DockerSandbox(api, image, containers);
  const withdraw = onInterrupt(() => sandbox.close());
  try {
    await asking('start the containers', sandbox.started);
    return sandbox;
  } catch (error) {
    await sandbox.close();
    throw error;
  } finally {
    withdraw();
  }
}

class DockerSandbox implements Sandbox {
  readonly started: Promise<void>;
  private readonly run = newRunName();
  private readonly byHost = new Map<string, HostContainer>();
  private readonly losses: Promise<string>[] = [];
  private readonly imageServers: Promise<ImageServer>[] = [];
  private readonly ending = new AbortController();
  private closed?: Promise<void>;

  constructor(
    private readonly api: Docker,
    private readonly image: string,
    containers: Containers,
  ) {
    setMaxListeners(0, this.ending.signal);
    this.started = this.start(containers);
  }

  async put(files: Iterable<StagedFile>): Promise<void> {
    const tar = this.spawn(SWITCHES, ['tar', '--extract', '--touch', '--no-same-owner', '--directory=/']);
    tar.stdout.resume();
    archiveOf(files).pipe(tar.stdin);
    const complaint = await failureOf(tar);
    if (complaint !== undefined) throw new Error(complaint.split('\n')[0]);
  }

  networkOf(host: string): string {
    return this.byHost.get(host)!.pid;
  }

  spawn(host: string, command: string[]): Process {
    return execIn(this.byHost.get(host)!, { Cmd: command, Env: ['LC_ALL=C'] });
  }

  enter(host: string, command: string[], output: Output, hasInput = true): Promise<number> {
    return execForUser(this.byHost.get(host)!, command, output, hasInput);
  }

  attachPointOf(host: string): AttachPoint {
    return { name: host, runtimeArgs: [this.byHost.get(host)!.container.id, process.cwd()] };
  }

  asUserOn(host: string): string[] {
    const readsUsersFiles = this.byHost.get(host)?.settings.CapAdd.includes('DAC_OVERRIDE');
    const kept = readsUsersFiles ? ['--inh-caps=+dac_override', '--ambient-caps=+dac_override'] : [];
    return ['setpriv', `--reuid=${SERVER_USER_ID}`, `--regid=${SERVER_USER_ID}`, '--clear-groups', ...kept];
  }

  startImage(host: string, group: BackendGroup, variables: Record<string, string>): Promise<ImageServer> {
    const setup = { ...this.byHost.get(host)!, run: this.run, host, group, variables };
    const starting = asking(
      `start the image ${group.own!.image} on ${host}`,
      startImageServer(this.api, setup),
      group.own!.command &&
        'backends.command needs sh in the image. Without that key, the image runs its own command.',
    );
    this.imageServers.push(starting);
    return starting;
  }

  onLost(listener: (why: string) => void): void {
    void Promise.race(this.losses).then((why) => this.closed ?? listener(why));
  }

  close(): Promise<void> {
    return (this.closed ??= this.remove());
  }

  private async start({ switches, hosts }: Containers): Promise<void> {
    await this.api.createVolume({
      Name: `batonnet-${this.run}`,
      Labels: { [RUN_LABEL]: this.run },
      DriverOpts: { type: 'tmpfs', device: 'tmpfs', o: 'mode=755,nr_inodes=0' },
    });
    await this.add(SWITCHES, switches);
    const PidMode = `container:${this.byHost.get(SWITCHES)!.container.id}`;
    // All are waited for even if one fails, so that none is made after the rest have been removed.
    const adding = Object.entries(hosts).map(([name, settings]) => this.add(name, { ...settings, PidMode }));
    await Promise.allSettled(adding);
    await Promise.all(adding);
  }

  private async add(name: string, settings: Docker.HostConfig): Promise<void> {
    if (this.closed) throw new Error('the run was stopped');
    const volume: Docker.MountSettings = {
      Type: 'volume',
      Source: `batonnet-${this.run}`,
      Target: WORK_DIR,
    };
    const Mounts = [volume, ...(settings.Mounts ?? [])];
    const container = await this.api.createContainer({
      name: `batonnet-${this.run}-${name}`,
      Hostname: name,
      Image: this.image,
      Labels: { [RUN_LABEL]: this.run, 'batonnet.host': name },
      Entrypoint: ['sh', '-c', HOLD],
      Cmd: [],
      Healthcheck: { Test: ['NONE'] },
      OpenStdin: true,
      StdinOnce: true,
      HostConfig: {
        ...settings,
        Mounts,
        NetworkMode: 'none',
        CapDrop: ['ALL'],
        AutoRemove: true,
        LogConfig: { Type: 'none', Config: {} },
      },
    });
    const attachment = { hijack: true, stream: true, stdin: true, stdout: true, stderr: true };
    const input = (await container.attach(attachment)) as unknown as Duplex;
    const { signal } = this.ending;
    const output = new PassThrough();
    container.modem.demuxStream(input, output, output);
    const lost = closing(addAbortSignal(signal, input)).then(() => `the container of ${name} has stopped`);
    this.losses.push(lost);
    const entry = { container, signal, settings: { ...settings, Mounts }, pid: '' };
    this.byHost.set(name, entry);

    await container.start();
    entry.pid = String(await Promise.race([once(output, 'data'), lost])).trim();
    if (!/^\d+$/.test(entry.pid)) throw new Error(entry.pid);
  }

  private async remove(): Promise<void> {
    // Nothing may be made after the rest have been removed. Any failure has been told.
    await Promise.allSettled([this.started, ...this.imageServers]);
    this.ending.abort();
    await asking(
      'remove the containers',
      removeRuns(this.api, `${RUN_LABEL}=${this.run}`, () => true),
    );
  }
}
