import { KB } from '../../common/numbers.ts';
import type { PeerCosts } from './costs.ts';
import { choice, depending, type Field, isMapping, quantity, section, wordOf } from '../keys/fields.ts';
import { type Profile, profileOf, profiles } from './profiles.ts';
import type { Hardware } from '../topology.ts';
import { BITS_PER_SECOND, BYTES, MILLISECONDS } from '../keys/units.ts';

const base = choice([...Object.keys(profiles), 'native']).prefault('lard-1998');
const cost = quantity(MILLISECONDS, '0ms', '10s');

const PEER_KEYS = ['forward', 'handoff', 'send', 'receive', 'message'] as const;
const NODE_KEYS = [
  'connect',
  'teardown',
  'transmitPerKB',
  'diskLatency',
  'diskSeek',
  'diskPerKB',
  'frontendConnection',
  'forwardAck',
] as const;

function costsWith<Key extends string>(
  keys: readonly Key[],
  defaults: Record<NoInfer<Key>, unknown>,
): Record<Key, Field<number>> {
  return Object.fromEntries(
    keys.map((key): [Key, Field<number>] => [key, cost.prefault(defaults[key])]),
  ) as Record<Key, Field<number>>;
}

function peerCosts(
  written: Record<(typeof PEER_KEYS)[number], number>,
  sendPerKB: number,
  receivePerKB: number,
): PeerCosts {
  const { forward, handoff, send, receive, message } = written;
  return {
    ...{ forwardMs: forward, handoffMs: handoff, messageMs: message },
    ...{
      sendMs: send,
      sendMsPerByte: sendPerKB / KB,
      receiveMs: receive,
      receiveMsPerByte: receivePerKB / KB,
    },
  };
}

function modelled(profile: Profile): Field<Hardware> {
  return section({
    base,
    ...costsWith(NODE_KEYS, profile),
    block: quantity(BYTES, '512B', '1GB').prefault(profile.block),
    slow: section({
      ...costsWith(PEER_KEYS, profile.slow),
      sendPerKB: cost.optional(),
      receivePerKB: cost.optional(),
    }).prefault({}),
    fast: section({
      ...costsWith([...PEER_KEYS, 'sendPerKB', 'receivePerKB', 'nic', 'latency'] as const, profile.fast),
      rate: quantity(BITS_PER_SECOND, '8kbit', '10000Gbit').prefault(profile.fast.rate),
    }).prefault({}),
  }).transform(({ slow, fast, transmitPerKB, ...written }) => ({
    base: written.base,
    costs: {
      connectMs: written.connect,
      teardownMs: written.teardown,
      transmitMsPerByte: transmitPerKB / KB,
      diskLatencyMs: written.diskLatency,
      diskSeekMs: written.diskSeek,
      diskMsPerByte: written.diskPerKB / KB,
      blockBytes: Math.round(written.block),
      frontendConnectionMs: written.frontendConnection,
      forwardAckMs: written.forwardAck,
      repeatsConnection: profile.repeatsConnection,
      persistenceSaves: profile.persistenceSaves,
      slow: peerCosts(slow, slow.sendPerKB ?? transmitPerKB, slow.receivePerKB ?? transmitPerKB),
      fast: {
        ...peerCosts(fast, fast.sendPerKB, fast.receivePerKB),
        nicMs: fast.nic,
        nicMsPerByte: 8000 / fast.rate,
        latencyMs: fast.latency,
      },
    },
  }));
}

/** `native` models nothing, so it has no costs to override. */
const schemas = new Map<string, Field<Hardware>>([
  ...Object.keys(profiles).map((name): [string, Field<Hardware>] => [name, modelled(profileOf(name))]),
  ['native', section({ base })],
]);

/** The `hardware` key. */
export const hardware: Field<Hardware> = depending(
  [...schemas.keys()].map((base) => ({ base })),
  (value) => schemas.get(wordOf(isMapping(value) && value.base, [...schemas.keys()]) ?? 'lard-1998')!,
);
