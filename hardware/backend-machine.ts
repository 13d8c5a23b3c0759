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

/** Where a machine keeps files: its own cache, or its part of a memory that all machines share. */
export interface Memory extends Pick<Cache, 'lookUp' | 'add'> {
  /** Another machine that has the target in memory, if they share theirs. */
  holderOf?(target: number): BackendMachine | undefined;
}

export function ownCache({ replacement, cacheBytes }: MachineSpec): Cache {
  return replacementKinds[replacement].create(cacheBytes);
}

/** A back-end's cache, disks and CPU, as in section 3.1 of the LARD paper. */
export class BackendMachine {
  hits = 0;
  misses = 0;
  readonly cpu: Resource;
  readonly cpuFactor: number;
  readonly disks: Resource[];
  /** For each file that is being read, the other requests that wait for the same read. */
  readonly reading = new Map<number, Service[]>();
  /** Those that have finished are used again, which makes the simulator markedly faster. */
  readonly spareServices: Service[] = [];

  constructor(
    timeline: Timeline,
    readonly costs: Costs,
    readonly spec: MachineSpec,
    readonly memory: Memory = ownCache(spec),
  ) {
    this.cpu = new Resource(timeline);
    this.cpuFactor = cpuCostFactor(spec.cpuSpeed);
    this.disks = Array.from({ length: spec.disks }, () => new Resource(timeline));
  }

  /** So far. The disks' time is their mean. */
  counters(): Record<'hits' | 'misses' | 'cpuBusyMs' | 'diskBusyMs', number> {
    const { hits, misses, cpu, disks } = this;
    return {
      hits,
      misses,
      cpuBusyMs: cpu.busyMs,
      diskBusyMs: sum(disks.map((disk) => disk.busyMs)) / disks.length,
    };
  }

  /** Runs `done` once the machine has done all the work of one request. */
  serve(target: number, sizeBytes: number, done: Task): void {
    (this.spareServices.pop() ?? new Service(this, done)).start(target, sizeBytes, done);
  }
}

/** One request on its way through a machine: connect, then read and send each block, then tear down. */
class Service implements Task {
  /** What the request is waiting for. */
  private step: 'connect' | 'read' | 'send' | 'teardown' = 'connect';
  private hit = false;
  /** Whether its blocks must be read first: from the holder's memory if there is one, or else from a disk. */
  private reads = false;
  private holder: BackendMachine | undefined = undefined;
  private target = 0;
  private sizeBytes = 0;
  private sentBytes = 0;

  constructor(
    private readonly machine: BackendMachine,
    private done: Task,
  ) {}

  start(target: number, sizeBytes: number, done: Task): void {
    const { cpu, costs, cpuFactor } = this.machine;
    this.target = target;
    this.sizeBytes = sizeBytes;
    this.done = done;
    this.sentBytes = 0;
    this.reads = false;
    this.step = 'connect';
    cpu.use(costs.connectMs * cpuFactor, this);
  }

  run(): void {
    switch (this.step) {
      case 'connect':
        return this.findFile();
      case 'read':
        if (this.sentBytes + this.blockBytes() === this.sizeBytes) this.finishReading();
        return this.sendBlock();
      case 'send':
        if (this.sentBytes === this.sizeBytes) return this.tearDown();
        return this.reads ? this.readBlock() : this.sendBlock();
      case 'teardown':
        if (this.hit) this.machine.hits++;
        else this.machine.misses++;
        this.machine.spareServices.push(this);
        return this.done.run();
    }
  }

  private findFile(): void {
    const { memory, reading } = this.machine;
    this.hit = memory.lookUp(this.target);
    if (this.hit) return this.sendBlock();

    this.holder = memory.holderOf?.(this.target);
    this.hit = this.holder !== undefined;
    const sharers = reading.get(this.target);
    if (sharers) {
      sharers.push(this);
    } else {
      reading.set(this.target, []);
      this.reads = true;
      this.readBlock();
    }
  }

  private readBlock(): void {
    const { costs, disks, cpu, cpuFactor } = this.machine;
    this.step = 'read';
    if (this.holder) {
      cpu.charge(this.blockBytes() * costs.receiveMsPerByte * cpuFactor);
      return this.holder.cpu.use(this.blockBytes() * costs.transmitMsPerByte * this.holder.cpuFactor, this);
    }
    const waitMs = this.sentBytes === 0 ? costs.diskLatencyMs : costs.diskSeekMs;
    // Targets are numbered by popularity, so this stripes them as section 4.3 does.
    disks[this.target % disks.length].use(waitMs + this.blockBytes() * costs.diskMsPerByte, this);
  }

  private finishReading(): void {
    const { memory, reading, spec } = this.machine;
    if (this.sizeBytes <= spec.largestCachedBytes) memory.add(this.target, this.sizeBytes);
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
