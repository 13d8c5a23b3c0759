import { FRONTEND, type FullPolicy, NO_REQUEST, type RequestInfo } from '../../policies/policy.ts';
import type { Topology } from '../../topologies/topology.ts';
import { clientAt, prefixesOf, targetAt, type Workload } from '../../traces/workload.ts';
import { serviceTimesOf } from '../hardware/service-times.ts';

const DYNAMIC_PREFIX = '/dynamic/';

/** What is known of a request from outside the workload. */
export const UNKNOWN_REQUEST: RequestInfo = { client: 0, prefix: '/', sizeBytes: NaN, isHandedOff: false };

/** Wraps a policy, so that `info` is written before each of its picks. */
export function withRequestInfo(
  policy: FullPolicy,
  info: { -readonly [Field in keyof RequestInfo]: RequestInfo[Field] },
  { topology, workload }: { topology: Topology; workload?: Workload },
): FullPolicy {
  const prefixOf = workload && prefixesOf(workload);
  const serviceTimes = serviceTimesOf(topology, workload);
  const sizes = workload?.sizes;
  /** By target. A front-end learns a size from the reply that it relays, or from the ACKs that it forwards. */
  const wasAnswered = new Uint8Array(sizes?.length ?? 0);
  /** Under `urls: logged` a node names a target by a hash of its URL. This gives its number in the workload. */
  const numbers = topology.workload?.urls && new Map<number, number>();
  return {
    pick(target, origin, sizeBytes, asking) {
      const { index = NO_REQUEST, clientHost = 0, isHandedOff = false } = asking ?? {};
      if (numbers && workload && index !== NO_REQUEST) numbers.set(target, targetAt(workload, index));
      const number = numbers?.get(target) ?? target;
      const knowsSize = origin !== FRONTEND || wasAnswered[number] === 1;
      info.client = (workload && clientAt(workload, index)) ?? clientHost;
      info.prefix = serviceTimes?.isDynamic(index) ? DYNAMIC_PREFIX : (prefixOf?.(number) ?? '/');
      info.sizeBytes = (knowsSize ? sizes?.[number] : undefined) ?? NaN;
      info.isHandedOff = isHandedOff;
      return policy.pick(target, origin, sizeBytes);
    },
    onDone(outcome) {
      if (outcome.ok) wasAnswered[numbers?.get(outcome.target) ?? outcome.target] = 1;
      policy.onDone?.(outcome);
    },
  };
}
