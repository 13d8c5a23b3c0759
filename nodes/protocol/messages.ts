import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';
import type { Sample } from '../../engine/counters.ts';
import type { ReplayPlan } from '../../engine/plan.ts';
import type { PolicyCode } from '../../engine/user-policy.ts';
import type { Way } from '../../hardware/charges.ts';
import type { Asking } from '../../policies/policy.ts';
import type { CacheNews } from '../../policies/server-sets.ts';

// The messages of messages.proto, which explains their fields, as TypeScript sees them.

export type Command =
  { kind: 'start'; start: Start } | { kind: 'replay'; replay: Replay } | { kind: 'sample'; sample: object };

export interface Start {
  topologyJson: string;
  host: string;
  slowdown: number;
  epochMs: number;
  toolsFolder: string;
  asUser: string[];
  policyCode?: PolicyCode | null;
}

export interface Replay extends ReplayPlan {
  startMs: number;
}

export type Report =
  | { kind: 'ready'; ready: object }
  | { kind: 'sample'; sample: Sample }
  | { kind: 'warmedUpAtMs'; warmedUpAtMs: number }
  | { kind: 'finishedAtMs'; finishedAtMs: number }
  | { kind: 'failure'; failure: string };

export type HandoffMessage = { id: number } & (
  | { kind: 'take'; take: TcpState }
  | { kind: 'abort'; abort: object }
  | { kind: 'taken'; taken: object }
  | { kind: 'refused'; refused: string }
  | { kind: 'closed'; closed: object }
);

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
}

export type DecisionMessage =
  | { kind: 'ask'; id: number; ask: Asking }
  | { kind: 'node'; id: number; node: number }
  | { kind: 'full'; id: number; full: object }
  | { kind: 'release'; release: number }
  | { kind: 'caching'; caching: CacheNews };

export interface RemoteWrite {
  writer: string;
  value: number;
}

export interface Open {
  /** A Long, if protobufjs finds that package. */
  sizeBytes: number | { toString(): string };
  path: string;
  way: Way;
}

export interface Codec<Message> {
  encode(message: Message): Uint8Array;
  /** Fields of bytes in the result point into the input. */
  decode(bytes: Uint8Array): Message;
}

// The build copies the file beside the bundled programs, so the same path works there.
const { root } = protobuf.parse(readFileSync(new URL('./messages.proto', import.meta.url), 'utf8'));

function codec<Message extends object>(name: string): Codec<Message> {
  const type = root.lookupType(name);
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
