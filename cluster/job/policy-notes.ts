import { RunError } from '../../common/errors.ts';
import type { ShownLoads } from '../../policies/containers/shown-loads.ts';
import { type Asking, type Cluster, type FullPolicy, NO_REQUEST, REFUSE } from '../../policies/policy.ts';
import type { PolicyWrapper } from '../decide/policy.ts';
import { Notes } from './notes.ts';

// All that a policy is told in a simulated warm-up, as numbers. A new one that is told the same comes to the same state.
// A note is a change of load (~node, load), a pick (time, target, accepting node, node), or starts with one of these:

/** Then the index, the client host and `isHandedOff` of the request that the next pick is for. */
const REQUEST = -1_000_001;
/** Then the time, and an outcome's node, target, latency and `ok`. */
const DONE = -1_000_002;
/** Then the time, which of the policy's timers, probes and listeners was called, and a node, its load and its latency. */
const CALL = -1_000_003;

/** Takes the notes of one policy. */
export class PolicyNotes {
  private readonly notes = new Notes();
  private readonly notedLoads: number[];
  /** How many functions the policy has left to be called. Each is known by its place among them. */
  private callbacks = 0;
  /** The picks whose outcomes it has not heard. */
  private readonly underWay = new Map<Asking, { node: number; target: number; pickedMs: number }>();

  constructor(
    private readonly cluster: Cluster,
    private readonly readsRequests: boolean,
  ) {
    this.notedLoads = [...cluster.loads];
  }

  /** Make the policy with this. */
  watchedCluster(): Cluster {
    const { cluster } = this;
    const noter = (): ((node?: number, inFlight?: number, latencyMs?: number) => void) => {
      const callback = this.callbacks++;
      return (node = 0, inFlight = 0, latencyMs = 0) =>
        this.note(CALL, cluster.nowMs(), callback, node, inFlight, latencyMs);
    };
    return {
      ...cluster,
      setTimer(afterMs, then) {
        const note = noter();
        cluster.setTimer(afterMs, () => {
          note();
          then();
        });
      },
      probe(node, then) {
        const note = noter();
        cluster.probe(node, (answer) => {
          note(node, answer.inFlight, answer.latencyMs);
          then(answer);
        });
      },
      onIdle(then) {
        const note = noter();
        cluster.onIdle((node) => {
          note(node);
          then(node);
        });
      },
    };
  }

  watch(policy: FullPolicy): FullPolicy {
    const { cluster, underWay } = this;
    return {
      map: policy.map,
      pick: (target, acceptingNode, sizeBytes, asking) => {
        const { index, clientHost, isHandedOff = false } = asking!;
        if (this.readsRequests) this.note(REQUEST, index, clientHost, Number(isHandedOff));
        const node = policy.pick(target, acceptingNode, sizeBytes, asking);
        this.note(cluster.nowMs(), target, acceptingNode, node);
        if (policy.onDone && !isHandedOff && node !== REFUSE)
          underWay.set(asking!, { node, target, pickedMs: cluster.nowMs() });
        return node;
      },
      onDone:
        policy.onDone &&
        ((outcome, asking) => {
          underWay.delete(asking!);
          this.note(
            DONE,
            cluster.nowMs(),
            outcome.node,
            outcome.target,
            outcome.latencyMs,
            Number(outcome.ok),
          );
          policy.onDone!(outcome);
        }),
    };
  }

  /** The requests under way will be made and picked for again, so here they end without a reply. */
  all(): Float64Array {
    const nowMs = this.cluster.nowMs();
    for (const { node, target, pickedMs } of this.underWay.values())
      this.note(DONE, nowMs, node, target, nowMs - pickedMs, 0);
    this.underWay.clear();
    return this.notes.all();
  }

  private note(...numbers: number[]): void {
    const { notes, notedLoads } = this;
    this.cluster.loads.forEach((load, node) => {
      if (load !== notedLoads[node]) notes.push(~node, (notedLoads[node] = load));
    });
    notes.push(...numbers);
  }
}

/** Takes a new policy through the notes. Its clock then goes on from the last of them. */
export function restorePolicy(notes: Float64Array, name: string): PolicyWrapper {
  return (create, cluster, { servers, shownLoads }) => {
    if (servers) {
      for (let at = 0; at < notes.length; at += 2)
        servers.hear({ targets: [notes[at]], node: notes[at + 1], isCached: true });
      return create(cluster);
    }
    const past = new Past(cluster, shownLoads);
    const policy = create(past.cluster);
    if (policy.pickLater) {
      for (let at = 0; at < notes.length; at += 2)
        policy.map!.assign(notes[at], [...policy.map!.nodesOf(notes[at]), notes[at + 1]]);
    } else past.tell(policy, notes, name);
    past.end();
    return policy;
  };
}

/** A function that a policy has left to be called: by the notes, or else once they have run out by the real cluster. */
interface Callback {
  call(node: number, inFlight: number, latencyMs: number): void;
  start(): void;
  isForOnce: boolean;
}

/** Stands in for the cluster while a policy goes through its notes. */
class Past {
  readonly cluster: Cluster;
  private notedMs = 0;
  /** From the real clock to the policy's. Undefined until the notes have run out. */
  private offsetMs: number | undefined = undefined;
  private readonly callbacks = new Map<number, Callback>();
  private callbackCount = 0;

  constructor(
    private readonly real: Cluster,
    private readonly shownLoads: ShownLoads | undefined,
  ) {
    const nowMs = (): number => (this.offsetMs === undefined ? this.notedMs : real.nowMs() + this.offsetMs);
    this.cluster = {
      ...real,
      nowMs,
      setTimer: (afterMs, then) => {
        const dueMs = nowMs() + afterMs;
        const start = (): void => real.setTimer(Math.max(0, dueMs - nowMs()), then);
        this.keep({ call: () => then(), start, isForOnce: true });
      },
      probe: (node, then) =>
        this.keep({
          call: (_, inFlight, latencyMs) => then({ node, inFlight, latencyMs }),
          start: () => real.probe(node, then),
          isForOnce: true,
        }),
      onIdle: (then) =>
        this.keep({ call: (node) => then(node), start: () => real.onIdle(then), isForOnce: false }),
    };
  }

  tell(policy: FullPolicy, notes: Float64Array, name: string): void {
    let at = 0;
    const next = (): number => notes[at++];
    /** As a small integer, which a Map finds sooner. */
    const whole = (): number => notes[at++] | 0;
    let label = { index: NO_REQUEST, clientHost: 0, isHandedOff: undefined as true | undefined };
    while (at < notes.length) {
      const first = next();
      if (first === REQUEST) {
        label = { index: next(), clientHost: whole(), isHandedOff: next() === 1 || undefined };
      } else if (first === DONE) {
        this.notedMs = next();
        policy.onDone!({ node: whole(), target: whole(), latencyMs: next(), ok: next() === 1 });
      } else if (first === CALL) {
        this.notedMs = next();
        const place = next();
        const callback = this.callbacks.get(place);
        if (callback === undefined) throw unrepeatable(name);
        if (callback.isForOnce) this.callbacks.delete(place);
        callback.call(whole(), whole(), next());
      } else if (first < 0) {
        this.setLoad(~first, next());
      } else {
        this.notedMs = first;
        const asking = { target: whole(), acceptingNode: whole(), sizeBytes: NaN, ...label };
        if (policy.pick(asking.target, asking.acceptingNode, NaN, asking) !== next())
          throw unrepeatable(name);
      }
    }
    for (const node of this.real.loads.keys()) this.setLoad(node, 0);
  }

  end(): void {
    this.offsetMs = this.notedMs - this.real.nowMs();
    for (const callback of this.callbacks.values()) callback.start();
    this.callbacks.clear();
  }

  private setLoad(node: number, load: number): void {
    if (this.shownLoads) this.shownLoads.set(node, load);
    else (this.real.loads as number[])[node] = load;
  }

  private keep(callback: Callback): void {
    if (this.offsetMs === undefined) this.callbacks.set(this.callbackCount++, callback);
    else callback.start();
  }
}

/** `repeatable` names what the user's module should call instead. */
export function unrepeatable(name: string, repeatable = 'cluster.random() and cluster.nowMs()'): RunError {
  return new RunError(
    `${name}  The policy does not make the same choices twice, so it cannot take its state from a simulated warm-up. ` +
      `Let it use ${repeatable}, not Math.random() or the real clock.`,
  );
}
