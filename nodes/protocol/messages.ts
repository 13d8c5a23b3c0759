import type { Sample } from '../../cluster/counters/counters.ts';
import type { Beat, Notice } from '../../cluster/faults/membership.ts';
import type { ReplayPlan } from '../../cluster/job/plan.ts';
import type { PolicyCode } from '../../policies/policy.ts';
import type { ArrivalPath } from '../../cluster/hardware/charges.ts';
import type { Asking, Batch, Choice } from '../../policies/policy.ts';
import type { CacheNews } from '../../policies/containers/server-sets.ts';
import { messageType } from './message-types.ts';

// The messages of messages.proto, which explains their fields, as TypeScript sees them.

export type Command =
  | { kind: 'start'; start: Start }
  | { kind: 'replay'; replay: Replay }
  | { kind: 'sample'; sample: { isBrief: boolean } }
  | { kind: 'watch'; watch: object }
  | { kind: 'service'; service: { node: number; isServing: boolean } }
  | { kind: 'reshape'; reshape: { address: string; linkJson: string } }
  | { kind: 'look'; look: Look }
  | { kind: 'taps'; taps: { all: Tap[] } }
  | { kind: 'stop'; stop: object }
  | { kind: 'locate'; locate: number };

/** What one node knows of a target. Each field is absent if it has no such knowledge. */
export interface Whereabouts {
  isCached?: boolean;
  /** The back-ends that its policy has for the target. */
  assigned?: readonly number[];
}

export interface Look {
  factsJson: string;
  mostSteps: number;
  isLast: boolean;
}

export interface Tap {
  device: string;
  snapBytes: number;
  largestBytes: number;
  isSwitch: boolean;
}

/** What a tap has done. */
export interface Tapped {
  packets: number;
  /** Because it fell behind. */
  dropped: number;
  isFull: boolean;
}

export interface Start {
  topologyJson: string;
  host: string;
  slowdown: number;
  epochMs: number;
  toolsFolder: string;
  asUser: string[];
  life: number;
  policyCode?: PolicyCode | null;
}

export interface Replay extends ReplayPlan {
  startMs: number;
  requestsPerSecond?: number;
  connections?: number;
}

export type Report =
  | { kind: 'ready'; ready: { processGroup: number } }
  | { kind: 'sample'; sample: Sample }
  | { kind: 'warmedUpAtMs'; warmedUpAtMs: number }
  | { kind: 'finishedAtMs'; finishedAtMs: number }
  | { kind: 'failure'; failure: string }
  | { kind: 'notice'; notice: Notice & { atMs: number } }
  | { kind: 'answerJson'; answerJson: string }
  | { kind: 'changeJson'; changeJson: string }
  | { kind: 'captured'; captured: { tap: number; records: Uint8Array } };

export type HandoffMessage = { id: number } & (
  | { kind: 'take'; take: Take }
  | { kind: 'abort'; abort: object }
  | { kind: 'taken'; taken: object }
  | { kind: 'refused'; refused: string }
  | { kind: 'closed'; closed: object }
  | { kind: 'move'; move: { state: TcpState; node: number } }
  | { kind: 'left'; left: object }
);

export interface Take {
  state: TcpState;
  arrival: ArrivalPath;
  acceptor: string;
  ticket: number;
}

export interface TcpState {
  clientIp: number;
  clientPort: number;
  sendNext: number;
  receiveNext: number;
  received: Uint8Array;
  clientClosed: boolean;
  mss: number;
  options: number;
  windowScales: number;
  timestamp: number;
  window: Uint8Array;
  serverIp: number;
  unacknowledged: Uint8Array;
}

export type DecisionMessage =
  | { kind: 'ask'; ticket: number; ask: Asking }
  | { kind: 'node'; ticket: number; node: number }
  | { kind: 'full'; ticket: number; full: object }
  | { kind: 'release'; ticket: number; release: object }
  | { kind: 'batch'; ticket: number; batch: Batch }
  | { kind: 'choices'; ticket: number; choices: { all: Choice[] } }
  | { kind: 'batchEnd'; ticket: number; batchEnd: object }
  | { kind: 'caching'; caching: CacheNews }
  | { kind: 'map'; map: { numbers: number[] } };

export type CacheMessage =
  | { kind: 'get'; id: number; get: { path: string; request: number; onlyIfCached: boolean } }
  | { kind: 'got'; id: number; got: { document: OriginReply; isHit: boolean } }
  | { kind: 'gone'; id: number; gone: object }
  | { kind: 'copy'; copy: OriginReply }
  | { kind: 'nameCounts'; nameCounts: { numbers: number[] } };

export interface OriginReply {
  path: string;
  status: number;
  fieldLines: string[];
  body: Uint8Array;
}

export interface RemoteWrite {
  writer: string;
  value: number;
}

export interface Open {
  sizeBytes: number;
  path: string;
  arrival: ArrivalPath;
  isLater: boolean;
}

export interface Codec<Message> {
  encode(message: Message): Uint8Array;
  /** Fields of bytes in the result point into the input. */
  decode(bytes: Uint8Array): Message;
}

function codec<Message extends object>(name: string): Codec<Message> {
  const type = messageType(name);
  return {
    encode: (message) => type.encode(message).finish(),
    decode: (bytes) => type.decode(bytes) as Message,
  };
}

export const commands = codec<Command>('Command');
export const reports = codec<Report>('Report');
export const handoffMessages = codec<HandoffMessage>('HandoffMessage');
export const decisionMessages = codec<DecisionMessage>('DecisionMessage');
export const remoteWrites = codec<RemoteWrite>('RemoteWrite');
export const opens = codec<Open>('Open');
export const beats = codec<Beat>('Beat');
export const cacheMessages = codec<CacheMessage>('CacheMessage');
