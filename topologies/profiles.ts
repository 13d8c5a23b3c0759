import { KB } from '../common/numbers.ts';
import { choice, depending, type Field, isMapping, quantity, section } from './fields.ts';
import type { Hardware } from './topology.ts';
import { BYTES, MILLISECONDS } from './units.ts';

/** Sections 3.1 and 6.2 of the LARD paper, in the words that a topology file uses to override them. */
const LARD_1998 = {
  connect: '145us',
  teardown: '145us',
  transmitPerKB: '80us', // 40 µs for 512 bytes
  receivePerKB: '80us', // not published: taken to cost as much as sending
  diskLatency: '28ms',
  diskSeek: '14ms',
  diskPerKB: '102.5us', // 410 µs for 4 KB
  block: '44KB',
  frontendConnection: '200us',
  forwardAck: '9us',
};

const base = choice(['lard-1998', 'native'], ['press-2001']).prefault('lard-1998');
const cost = quantity(MILLISECONDS, '0ms', '10s');

const modelled: Field<Hardware> = section({
  base,
  connect: cost.prefault(LARD_1998.connect),
  teardown: cost.prefault(LARD_1998.teardown),
  transmitPerKB: cost.prefault(LARD_1998.transmitPerKB),
  receivePerKB: cost.prefault(LARD_1998.receivePerKB),
  diskLatency: cost.prefault(LARD_1998.diskLatency),
  diskSeek: cost.prefault(LARD_1998.diskSeek),
  diskPerKB: cost.prefault(LARD_1998.diskPerKB),
  block: quantity(BYTES, '512B', '1GB').prefault(LARD_1998.block),
  frontendConnection: cost.prefault(LARD_1998.frontendConnection),
  forwardAck: cost.prefault(LARD_1998.forwardAck),
}).transform((written) => ({
  base: written.base,
  costs: {
    connectMs: written.connect,
    teardownMs: written.teardown,
    transmitMsPerByte: written.transmitPerKB / KB,
    receiveMsPerByte: written.receivePerKB / KB,
    diskLatencyMs: written.diskLatency,
    diskSeekMs: written.diskSeek,
    diskMsPerByte: written.diskPerKB / KB,
    blockBytes: Math.round(written.block),
    frontendConnectionMs: written.frontendConnection,
    forwardAckMs: written.forwardAck,
  },
}));

/** The `hardware` key. `native` models nothing, so it has no costs to override. */
export const hardware: Field<Hardware> = depending((value) =>
  isMapping(value) && value.base === 'native' ? section({ base }) : modelled,
);
