import { sum } from '../../common/numbers.ts';
import { NumberMap } from '../../policies/containers/number-map.ts';
import { replacementKinds } from '../../policies/registry.ts';
import type { Cache } from '../../policies/replacement/cache.ts';
import type { Counters } from '../counters/counters.ts';
import { type Charges, type Serving, ArrivalPath } from './charges.ts';
import { type Costs, cpuCostFactor } from '../../topologies/hardware/costs.ts';
import type { BackendGroup } from '../../topologies/topology.ts';
import { Disk } from './disk.ts';
import { type DiskCosts, diskCostsOf } from './disk-costs.ts';
import { PagedCache } from './paged-cache.ts';
import { Resource, type Station } from './resource.ts';
import type { ServiceTimes } from './service-times.ts';
import type { Task, Timeline } from './timeline.ts';

/** Requests that a warm-up left under way all come within this time. A later one for the same file is new. */
const RESUMING_MS = 500;

/** Where a machine keeps files: its own cache, or its part of a memory that all machines share. */
export interface Memory extends Pick<Cache, 'lookUp' | 'has' | 'add'> {
  /** Another machine that has the target in memory, if they share theirs. */
  holderOf?(target: number): BackendMachine | undefined;
}

/** What a node's part in deciding needs to hear from its machine. */
export interface MachineListener {
  /** Only of files that could be cached. */
  onLookUp(target: number, hit: boolean): void;
  /** A request whose reply goes to another node has arrived (+1), or has been served (-1). */
  changeLoad(change: number): void;
}

/** A request, as the node that serves it sees it. */
export interface Served {
  /** Its place in the workload, or NO_REQUEST. */
  readonly index: number;
  readonly target: number;
  readonly sizeBytes: number;
  readonly arrival: ArrivalPath;
  /** For an emulated run's records: the other end of the TCP connection that the server read it from. */
  readonly from?: { ip: number; port: number };
}

/** How far a read has come: the bytes of its finished blocks, and the most disk time that its next block still needs. */
export type ReadProgress = [target: number, bytes: number, leftMs: number];

export function ownCache({ replacement, cacheBytes, storage }: BackendGroup): Cache {
  return storage === 'real' ? new PagedCache(cacheBytes) : replacementKinds[replacement].create(cacheBytes);
}

/** Hears that a request has been served, how many others the machine had as it came, and how long it took. */
export type ServedListener = (foundInFlight: number, latencyMs: number) => void;

/** What a back-end is working on, for the policies that ask. */
export type Activity = Pick<BackendMachine, 'spec' | 'inFlight' | 'onServed' | 'listener'>;

/** What a machine is given, where it is not to have a cache of its own, one core, and requests that cost only their bytes. */
export interface MachineParts {
  memory?: Memory;
  cpu?: Station;
  serviceTimes?: ServiceTimes;
  diskCosts?: DiskCosts;
  /** Machines may share them if they have the same `serviceTimes`. */
  spares?: SpareServices;
}

/**
 * Services that have finished. To use them again makes the simulator markedly faster, and more so if its machines
 * share them, as the next request then takes one that is still in the processor's cache.
 */
export class SpareServices {
  first: Service | undefined = undefined;
}

/** A back-end's cache, disks and CPU, as in section 3.1 of the LARD paper. */
export class BackendMachine {
  hits = 0;
  misses = 0;
  sharedReads = 0;
  readsBegun = 0;
  /** Those of the two that were not carried here. */
  localHits = 0;
  localMisses = 0;
  hitBytes = 0;
  missBytes = 0;
  /** Replies that were made by the CPU alone. They are neither hits nor misses. */
  dynamicReplies = 0;
  dynamicBytes = 0;
  /** Of all that it has served, at a CPU speed of 1. */
  serviceMs = 0;
  /** The requests that it has now. */
  inFlight = 0;
  onServed: ServedListener | undefined = undefined;
  /** Of the request that has just been served, while its `done` runs. */
  wasHit = false;
  listener: MachineListener | undefined = undefined;
  readonly costs: Costs;
  readonly diskCosts: DiskCosts;
  readonly memory: Memory;
  readonly serviceTimes: ServiceTimes | undefined;
  readonly cpu: Station;
  readonly cpuFactor: number;
  readonly disks: Disk[];
  /** For each file that is being read: the request that reads it, and then those that wait for the same read. */
  readonly reading = new NumberMap<Service[]>();
  readonly spares: SpareServices;

  /** By target: how far a simulated warm-up had read when it ended. */
  private headStarts: Map<number, ReadProgress> | undefined = undefined;
  private headStartsEndMs = Infinity;

  constructor(
    readonly timeline: Timeline,
    readonly charges: Charges,
    readonly spec: BackendGroup,
    {
      memory = ownCache(spec),
      cpu = new Resource(timeline),
      serviceTimes,
      diskCosts,
      spares,
    }: MachineParts = {},
  ) {
    this.costs = charges.costs;
    this.diskCosts = diskCosts ?? diskCostsOf(spec, charges.costs);
    this.memory = memory;
    this.spares = spares ?? new SpareServices();
    this.serviceTimes = serviceTimes;
    this.cpu = cpu;
    this.cpuFactor = cpuCostFactor(spec.cpuSpeed);
    this.disks = Array.from({ length: spec.disks }, () => new Disk(timeline, spec.diskDepth));
  }

  /** So far. The disks' time is their mean. */
  counters(): Counters {
    const { hits, misses, localHits, localMisses, hitBytes, missBytes, cpu, disks } = this;
    return {
      hits,
      misses,
      localHits,
      localMisses,
      hitBytes,
      missBytes,
      sharedReads: this.sharedReads,
      dynamicReplies: this.dynamicReplies,
      dynamicBytes: this.dynamicBytes,
      serviceMs: this.serviceMs,
      cpuBusyMs: cpu.busyMs,
      diskBusyMs: sum(disks.map((disk) => disk.transferringMs)) / disks.length,
      diskOccupiedMs: sum(disks.map((disk) => disk.occupiedMs)) / disks.length,
    };
  }

  /** How many reads wait for each disk. */
  get diskQueue(): number {
    return sum(this.disks.map(({ length }) => length)) / this.disks.length;
  }

  /** Targets are numbered by popularity, so this stripes them as section 4.3 does. */
  diskOf(target: number): Disk {
    return this.disks[target % this.disks.length];
  }

  /** In the order in which they began. */
  readsUnderWay(): ReadProgress[] {
    return this.reading
      .entries()
      .sort(([, [a]], [, [b]]) => a.readNumber - b.readNumber)
      .map(([target, [reader]]) => [target, reader.sentBytes, this.diskOf(target).timeLeftFor(reader)]);
  }

  /** A read that needs no more of the disk. */
  finishedRead(target: number, sizeBytes: number): ReadProgress {
    const { blockBytes } = this.diskCosts;
    const earlierBlocks = Math.ceil(sizeBytes / blockBytes) - 1;
    return [target, earlierBlocks > 0 ? earlierBlocks * blockBytes : 0, 0];
  }

  /** The requests that were reading these are about to be made again, and must not start over. Of two reads of a file, the later counts. */
  resumeReads(reads: ReadProgress[]): void {
    this.headStarts = new Map(reads.map((read) => [read[0], read]));
  }

  /** Present if a read that starts now goes on from a warm-up's. */
  takeHeadStart(target: number): ReadProgress | undefined {
    const { headStarts, timeline } = this;
    if (headStarts === undefined) return undefined;
    this.headStartsEndMs = Math.min(this.headStartsEndMs, timeline.nowMs + RESUMING_MS);
    const headStart = timeline.nowMs < this.headStartsEndMs ? headStarts.get(target) : undefined;
    headStarts.delete(target);
    return headStart;
  }

  /** Whether a request for the target would start no read. */
  has(target: number): boolean {
    return this.memory.has(target) || this.reading.has(target);
  }

  /** Runs `done` once the machine has done all the work of one request. */
  serve(request: Served, done: Task): void {
    const service = this.spares.first ?? new Service(this, done);
    this.spares.first = service.nextSpare;
    service.start(this, request, done);
  }
}

/** Numbers, which are quicker than strings to store and to tell apart. */
const Step = { connect: 0, read: 1, send: 2, teardown: 3 } as const;
type Step = (typeof Step)[keyof typeof Step];

/** One request on its way through a machine: connect and compute, then read and send each block, then tear down. */
class Service implements Task {
  /** What the request is waiting for. */
  private step: Step = Step.connect;
  private hit = false;
  /** Whether its blocks must be read first: from the holder's memory if there is one, or else from a disk. */
  private reads = false;
  private holder: BackendMachine | undefined = undefined;
  private arrival: ArrivalPath = ArrivalPath.direct;
  private charged: Serving;
  private target = 0;
  private sizeBytes = 0;
  private serviceMs = 0;
  private isDynamic = false;
  private startMs = 0;
  private foundInFlight = 0;
  sentBytes = 0;
  /** If it reads: how many reads its machine had begun before. */
  readNumber = 0;
  nextSpare: Service | undefined = undefined;

  constructor(
    private machine: BackendMachine,
    private done: Task,
  ) {
    this.charged = machine.charges.serving[this.arrival];
  }

  start(machine: BackendMachine, { index, target, sizeBytes, arrival }: Served, done: Task): void {
    const { cpu, charges, cpuFactor, listener, serviceTimes, timeline } = machine;
    this.machine = machine;
    if (serviceTimes) this.takeServiceTime(serviceTimes, index);
    this.startMs = timeline.nowMs;
    this.foundInFlight = machine.inFlight++;
    this.arrival = arrival;
    this.charged = charges.serving[arrival];
    this.target = target;
    this.sizeBytes = sizeBytes;
    this.done = done;
    this.sentBytes = 0;
    this.reads = false;
    this.step = Step.connect;
    if (this.charged.isRelayed) listener?.changeLoad(+1);
    // A request that this node accepted has only just had the CPU.
    if (arrival === ArrivalPath.accepted && this.serviceMs === 0) this.findFile();
    else cpu.use((this.charged.startMs + this.serviceMs) * cpuFactor, this);
  }

  run(): void {
    switch (this.step) {
      case Step.connect:
        return this.findFile();
      case Step.read:
        return this.onBlockRead();
      case Step.send:
        if (this.sentBytes === this.sizeBytes) return this.tearDown();
        return this.reads ? this.readBlock() : this.sendBlock();
      case Step.teardown:
        return this.finish();
    }
  }

  private takeServiceTime(serviceTimes: ServiceTimes, index: number): void {
    this.serviceMs = serviceTimes.msOf(index);
    this.isDynamic = serviceTimes.isDynamic(index);
  }

  private findFile(): void {
    const { memory, listener } = this.machine;
    if (this.isDynamic) return this.sendBlock();
    this.hit = memory.lookUp(this.target);
    if (listener && this.isCacheable()) listener.onLookUp(this.target, this.hit);
    if (this.hit) this.sendBlock();
    else this.startReading();
  }

  private startReading(): void {
    const { memory, reading } = this.machine;
    this.holder = memory.holderOf?.(this.target);
    this.hit = this.holder !== undefined;
    const sharers = reading.get(this.target);
    if (sharers) {
      sharers.push(this);
    } else {
      reading.add(this.target, [this]);
      const headStart = this.machine.takeHeadStart(this.target);
      this.sentBytes = headStart?.[1] ?? 0;
      this.reads = true;
      this.readNumber = this.machine.readsBegun++;
      this.readBlock(headStart?.[2]);
    }
  }

  private readBlock(mostDiskMs = Infinity): void {
    const { costs, diskCosts, cpu, cpuFactor } = this.machine;
    this.step = Step.read;
    if (this.holder) {
      cpu.charge(this.blockBytes() * costs.slow.receiveMsPerByte * cpuFactor);
      return this.holder.cpu.use(this.blockBytes() * costs.slow.sendMsPerByte * this.holder.cpuFactor, this);
    }
    const waitMs = this.sentBytes === 0 ? diskCosts.latencyMs : diskCosts.seekMs;
    const transferMs = Math.max(diskCosts.leastTransferMs, this.blockBytes() * diskCosts.msPerByte);
    this.machine.diskOf(this.target).read(waitMs, transferMs, mostDiskMs, this);
  }

  private onBlockRead(): void {
    if (this.sentBytes + this.blockBytes() === this.sizeBytes) this.finishReading();
    this.sendBlock();
  }

  private finishReading(): void {
    const { memory, reading } = this.machine;
    const sharers = reading.get(this.target)!;
    // One request that wants the file kept is enough, even if another began the read.
    if (this.isCacheable() && sharers.some(({ arrival }) => arrival !== ArrivalPath.uncached))
      memory.add(this.target, this.sizeBytes);
    for (const sharer of sharers) if (sharer !== this) sharer.sendBlock();
    reading.remove(this.target);
  }

  private sendBlock(): void {
    const { cpu, cpuFactor } = this.machine;
    const bytes = this.blockBytes();
    this.sentBytes += bytes;
    this.step = Step.send;
    cpu.use(bytes * this.charged.msPerByte * cpuFactor, this);
  }

  private tearDown(): void {
    const { cpu, cpuFactor } = this.machine;
    this.step = Step.teardown;
    cpu.use(this.charged.finishMs * cpuFactor, this);
  }

  private finish(): void {
    const { machine, done } = this;
    this.count();
    if (this.charged.isRelayed) machine.listener?.changeLoad(-1);
    machine.inFlight--;
    machine.onServed?.(this.foundInFlight, machine.timeline.nowMs - this.startMs);
    this.nextSpare = machine.spares.first;
    machine.spares.first = this;
    machine.wasHit = this.hit && !this.isDynamic;
    done.run();
  }

  private count(): void {
    const { machine, sizeBytes } = this;
    const isLocal = this.arrival !== ArrivalPath.carried && this.arrival !== ArrivalPath.fetched;
    machine.serviceMs += this.serviceMs;
    if (this.isDynamic) {
      machine.dynamicReplies++;
      machine.dynamicBytes += sizeBytes;
    } else if (this.hit) {
      machine.hits++;
      machine.hitBytes += sizeBytes;
      if (isLocal) machine.localHits++;
    } else {
      machine.misses++;
      if (!this.reads) machine.sharedReads++;
      machine.missBytes += sizeBytes;
      if (isLocal) machine.localMisses++;
    }
  }

  private isCacheable(): boolean {
    const { largestCachedBytes, cacheBytes } = this.machine.spec;
    return this.sizeBytes <= largestCachedBytes && this.sizeBytes <= cacheBytes;
  }

  private blockBytes(): number {
    return Math.min(this.machine.diskCosts.blockBytes, this.sizeBytes - this.sentBytes);
  }
}
