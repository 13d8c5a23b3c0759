import * as proto from '../../cluster/messages/messages.generated.js';
import type * as types from '../../cluster/messages/types.ts';

export type * from '../../cluster/messages/types.ts';

/** What one node knows of a target. Each field is absent if it has no such knowledge. */
export interface Whereabouts {
  isCached?: boolean;
  /** The back-ends that its policy has for the target. */
  assigned?: readonly number[];
}

/** What a tap has done. */
export interface Tapped {
  packets: number;
  /** Because it fell behind. */
  dropped: number;
  isFull: boolean;
}

export interface Codec<Message> {
  encode(message: Message): Uint8Array;
  /** Fields of bytes in the result point into the input. */
  decode(bytes: Uint8Array): Message;
}

interface GeneratedClass<Message> {
  encode: (message: Message) => { finish(): Uint8Array };
  decode: (bytes: Uint8Array) => unknown;
}

function codec<Message>({ encode, decode }: GeneratedClass<Message>): Codec<Message> {
  return { encode: (message) => encode(message).finish(), decode: (bytes) => decode(bytes) as Message };
}

export const commands = codec<types.Command>(proto.Command);
export const reports = codec<types.Report>(proto.Report);
export const handoffMessages = codec<types.HandoffMessage>(proto.HandoffMessage);
export const decisionMessages = codec<types.DecisionMessage>(proto.DecisionMessage);
export const remoteWrites = codec<types.RemoteWrite>(proto.RemoteWrite);
export const opens = codec<types.Open>(proto.Open);
export const beats = codec<types.Beat>(proto.Beat);
export const cacheMessages = codec<types.CacheMessage>(proto.CacheMessage);
