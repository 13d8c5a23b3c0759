import { sum } from '../common/numbers.ts';
import { replacementKinds } from '../policies/registry.ts';
import type { Cache } from '../policies/replacement/cache.ts';
import { type Costs, cpuCostFactor, type CpuSpeed } from './costs.ts';
import { Resource } from './resource.ts';
import type { Task, Timeline } from './timeline.ts';

export interface MachineSpec {
  cacheBytes: number;
  replacement: string;
  /** Larger files are never cached. */
  largestCachedBytes: number;
  cpuSpeed: CpuSpeed;
  disks: number;
}

/** A back-end's cache, disks and CPU, as in section 3.1 of the LARD paper. */
export class BackendMachine {
  hits = 0;
  misses = 0;
  readonly cache: Cache;
  readonly cpu: Resource;
  readonly cpuFactor: number;
  readonly disks: Resource[];
  /** For each file that is coming off a disk, the other requests that wait for the same read. */
  readonly reading = new Map<number, Service[]>();

  constructor(
    timeline: Timeline,
    readonly costs: Costs,
    readonly spec: MachineSpec,
  ) {
    this.cache = replacementKinds[spec.replacement].create(spec.cacheBytes);
    this.cpu = new Resource(timeline);
    this.cpuFactor = cpuCostFactor(spec.cpuSpeed);
    this.disks = Array.from({ length: spec.disks }, () => new Resource(timeline));
  }

  /** The time so far that a disk has been working, averaged over the disks. */
  get diskBusyMs(): number {
    return sum(this.disks.map((disk) => disk.busyMs)) / this.disks.length;
  }

  /** Runs `done` once the machine has done all the work of one request. */
  serve(target: number, sizeBytes: number, done: Task): void {
    this.cpu.use(this.costs.connectMs * this.cpuFactor, new Service(this, target, sizeBytes, done));
  }
}

/** One request on its way through a machine: connect, then read and send each block, then tear down. */
class Service implements Task {
  /** What the request is waiting for. */
  private step: 'connect' | 'read' | 'send' | 'teardown' = 'connect';
  private hit = false;
  private readsDisk = false;
  private sentBytes = 0;

  constructor(
    private readonly machine: BackendMachine,
    private readonly target: number,
    private readonly sizeBytes: number,
    private readonly done: Task,
  ) {}

  run(): void {
    switch (this.step) {
      case 'connect':
        return this.findFile();
      case 'read':
        if (this.sentBytes + this.blockBytes() === this.sizeBytes) this.finishReading();
        return this.sendBlock();
      case 'send':
        if (this.sentBytes === this.sizeBytes) return this.tearDown();
        return this.readsDisk ? this.readBlock() : this.sendBlock();
      case 'teardown':
        if (this.hit) this.machine.hits++;
        else this.machine.misses++;
        return this.done.run();
    }
  }

  private findFile(): void {
    const { cache, reading } = this.machine;
    this.hit = cache.lookUp(this.target);
    if (this.hit) return this.sendBlock();

    const sharers = reading.get(this.target);
    if (sharers) {
      sharers.push(this);
    } else {
      reading.set(this.target, []);
      this.readsDisk = true;
      this.readBlock();
    }
  }

  private readBlock(): void {
    const { costs, disks } = this.machine;
    const waitMs = this.sentBytes === 0 ? costs.diskLatencyMs : costs.diskSeekMs;
    this.step = 'read';
    // Targets are numbered by popularity, so this stripes them as section 4.3 does.
    disks[this.target % disks.length].use(waitMs + this.blockBytes() * costs.diskMsPerByte, this);
  }

  private finishReading(): void {
    const { cache, reading, spec } = this.machine;
    if (this.sizeBytes <= spec.largestCachedBytes) cache.add(this.target, this.sizeBytes);
    for (const sharer of reading.get(this.target)!) sharer.sendBlock();
    reading.delete(this.target);
  }

  private sendBlock(): void {
    const { cpu, costs, cpuFactor } = this.machine;
    const bytes = this.blockBytes();
    this.sentBytes += bytes;
    this.step = 'send';
    cpu.use(bytes * costs.transmitMsPerByte * cpuFactor, this);
  }

  private tearDown(): void {
    const { cpu, costs, cpuFactor } = this.machine;
    this.step = 'teardown';
    cpu.use(costs.teardownMs * cpuFactor, this);
  }

  private blockBytes(): number {
    return Math.min(this.machine.costs.blockBytes, this.sizeBytes - this.sentBytes);
  }
}
