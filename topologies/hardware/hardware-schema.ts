import type { z } from 'zod';
import { KB } from '../../common/numbers.ts';
import {
  choice,
  dependingOnKey,
  type Field,
  type Key,
  key,
  quantity,
  section,
  type Values,
} from '../keys/fields.ts';
import { BITS_PER_SECOND, BYTES, MILLISECONDS } from '../keys/units.ts';
import { DEFAULT_PROFILE, type Profile, profileOf, profiles } from './profiles.ts';

const BASES = [...Object.keys(profiles), 'native'];
const base = key(
  choice(BASES).prefault(DEFAULT_PROFILE),
  'The profile that gives the other costs. `native` models nothing.',
);
const time = quantity(MILLISECONDS, '0ms', '10s');
const sanRate = quantity(BITS_PER_SECOND, '8kbit', '10000Gbit');

/** `usual` is its default. */
function cost(
  usual: string | number,
  description: string,
  ...unusedIf: NonNullable<Key['unusedIf']>
): Key<Field<number>> {
  return key(time.prefault(usual), description, { unusedIf });
}

/** For a cost that only some profiles have. */
function optionalTime(usual: string | undefined): Field<number | undefined> {
  return usual === undefined ? time.optional() : time.prefault(usual);
}

const sendPerKB = key(time.optional(), 'CPU time to send each KB of a relayed reply.', {
  unusedIf: ['noRelayCosts'],
});
const receivePerKB = key(time.optional(), 'CPU time to receive each KB of a relayed reply.', {
  unusedIf: ['noRelayCosts'],
});

/** The costs that every transport has. */
function peerKeys(usual: Profile['slow' | 'fast']) {
  return {
    forward: cost(usual.forward, 'CPU time at each end to pass a request on for relay.', 'noRelayCosts'),
    handoff: cost(usual.handoff, 'CPU time at each end to hand a connection off.', 'noHandoffCosts'),
    send: cost(usual.send, 'CPU time to send a relayed reply.', 'noRelayCosts'),
    receive: cost(usual.receive, 'CPU time to receive a relayed reply.', 'noRelayCosts'),
    message: cost(
      usual.message,
      'CPU time at each end of a broadcast, or of a message to or from the dispatcher.',
    ),
    sendPerKB,
    receivePerKB,
  };
}

function resolvePeerCosts(written: Values<ReturnType<typeof peerKeys>>, transmitPerKB: number) {
  return {
    forwardMs: written.forward,
    handoffMs: written.handoff,
    messageMs: written.message,
    sendMs: written.send,
    sendMsPerByte: (written.sendPerKB ?? transmitPerKB) / KB,
    receiveMs: written.receive,
    receiveMsPerByte: (written.receivePerKB ?? transmitPerKB) / KB,
  };
}

function modelled(profile: Profile) {
  const slow = section({
    ...peerKeys(profile.slow),
    receivePerKB: {
      ...receivePerKB,
      field: optionalTime('receivePerKB' in profile.slow ? profile.slow.receivePerKB : undefined),
    },
  });
  const fast = section({
    ...peerKeys(profile.fast),
    sendPerKB: { ...sendPerKB, field: time.prefault(profile.fast.sendPerKB) },
    receivePerKB: { ...receivePerKB, field: time.prefault(profile.fast.receivePerKB) },
    nic: cost(profile.fast.nic, "The time of the SAN's NIC for each message, at each end."),
    latency: cost(profile.fast.latency, 'The time between two NICs on the SAN.'),
    rate: key<Field<number | undefined>>(
      profile.fast.rate ? sanRate.prefault(profile.fast.rate) : sanRate.optional(),
      "The rate of the SAN's NIC.",
    ),
  });
  return section({
    base,
    connect: cost(
      profile.connect,
      "A back-end's CPU time to accept and parse a request.",
      'backendsAcceptNothing',
    ),
    teardown: cost(profile.teardown, 'CPU time to end a reply to a client.'),
    laterRequest: key(
      optionalTime('laterRequest' in profile ? profile.laterRequest : undefined),
      "A back-end's CPU time for a later request on a client's connection, in place of `connect` and `teardown`.",
      { unusedIf: ['noLaterRequests'] },
    ),
    fetch: key(
      time.optional(),
      "Under `persistent: forward`, a back-end's CPU time for a request that another one fetches, in place of `connect` and `teardown`. `0` is a standing connection.",
      { unusedIf: ['nothingIsFetched'] },
    ),
    transmitPerKB: cost(profile.transmitPerKB, 'CPU time to send a KB to a client.'),
    diskLatency: cost(
      profile.diskLatency,
      "A disk's wait before a file's first block.",
      'cachesHaveNoDisk',
      'allStorageIsReal',
    ),
    diskSeek: cost(
      profile.diskSeek,
      "A disk's wait before each later block.",
      'cachesHaveNoDisk',
      'allStorageIsReal',
    ),
    diskPerKB: cost(profile.diskPerKB, "A disk's time to read a KB.", 'cachesHaveNoDisk', 'allStorageIsReal'),
    frontendConnection: cost(
      profile.frontendConnection,
      "A front-end's CPU time to accept a connection and pass it on.",
      'proxyIsNotModelled',
      'noFrontend',
    ),
    forwardAck: cost(profile.forwardAck, 'CPU time to forward an ACK for two segments.', 'noAcksToForward'),
    block: key(
      quantity(BYTES, '512B', '1GB').prefault(profile.block),
      'Files move in blocks of this size: read, then sent.',
      { unusedIf: ['cachesHaveNoDisk', 'allStorageIsReal'] },
    ),
    slow: key(slow.prefault({}), 'The costs of `communication: slow`.', {
      unusedIf: ['proxyIsNotModelled', 'noTcpMessages'],
    }),
    fast: key(fast.prefault({}), 'The costs of `communication: fast`.', { unusedIf: ['noSan'] }),
  }).resolve(({ slow, fast, transmitPerKB, ...written }) => ({
    base: written.base,
    costs: {
      connectMs: written.connect,
      teardownMs: written.teardown,
      ...(written.laterRequest !== undefined && { laterRequestMs: written.laterRequest }),
      ...(written.fetch !== undefined && { fetchMs: written.fetch }),
      transmitMsPerByte: transmitPerKB / KB,
      diskLatencyMs: written.diskLatency,
      diskSeekMs: written.diskSeek,
      diskMsPerByte: written.diskPerKB / KB,
      blockBytes: Math.round(written.block),
      frontendConnectionMs: written.frontendConnection,
      forwardAckMs: written.forwardAck,
      /** Whether a node sets up and tears down a request that was passed to it, as it would one of its own. */
      repeatsConnection: profile.repeatsConnection,
      /** Whether the later requests of a connection are spared the costs of setting it up and tearing it down. */
      persistenceSaves: profile.persistenceSaves,
      slow: resolvePeerCosts(slow, transmitPerKB),
      fast: {
        ...resolvePeerCosts(fast, transmitPerKB),
        nicMs: fast.nic,
        nicMsPerByte: 8000 / (fast.rate ?? Infinity),
        latencyMs: fast.latency,
      },
    },
  }));
}

interface Hardware {
  base: string;
  /** What each operation costs on a machine of speed 1. Absent when nothing is modelled. */
  costs?: z.output<ReturnType<typeof modelled>>['costs'];
}

/** The `hardware` key. `native` models nothing, so it has no costs to override. */
export const hardware = dependingOnKey<Hardware>('base', BASES, (name) =>
  name === 'native' ? section({ base }) : modelled(profileOf(name)),
);
