import { Malformed, isEntry, type Reading, type RecordFormat } from './format.ts';

const RECORD_BYTES = 20;
/** The codes of RFC 2068, in the order in which records number them. One more number is for all others. */
const STATUSES = [
  100, 101, 200, 201, 202, 203, 204, 205, 206, 300, 301, 302, 303, 304, 305, 400, 401, 402, 403, 404, 405,
  406, 407, 408, 409, 410, 411, 412, 413, 414, 415, 500, 501, 502, 503, 504, 505, 0,
];
const GET = 0;
const LAST_METHOD = 8;
const LAST_FILE_TYPE = 12;
const NO_SIZE = 0xffffffff;
const BIRTH_OF_THE_WEB = Date.UTC(1990, 0) / 1000;
const NO_RECORD = new Malformed('has a time, a method or a status that the format lacks');

/**
 * The 1998 World Cup's logs, from the Internet Traffic Archive. A record has a time, a client, an object and
 * a size, in 32 bits each and big-endian, and a byte each for the method, the status, the file's type and the server.
 */
export const worldCup: RecordFormat = {
  names: ['worldcup98'],
  open(start, isChosen) {
    const count = Math.floor(start.length / RECORD_BYTES);
    const readings = Array.from({ length: count }, (_, index) => read(start, index * RECORD_BYTES));
    const fits = readings.filter(isEntry).length > 0.9 * count;
    return fits || isChosen ? { headerBytes: 0, recordBytes: RECORD_BYTES, read } : undefined;
  },
};

function read(bytes: Buffer, at: number): Reading {
  const time = bytes.readUInt32BE(at);
  const size = bytes.readUInt32BE(at + 12);
  const method = bytes[at + 16];
  // The two high bits are the HTTP version.
  const status = STATUSES[bytes[at + 17] & 0x3f];
  if (
    time < BIRTH_OF_THE_WEB ||
    method > LAST_METHOD ||
    status === undefined ||
    bytes[at + 18] > LAST_FILE_TYPE
  )
    return NO_RECORD;
  return {
    format: 'worldcup98',
    method: method === GET ? 'GET' : 'other',
    url: String(bytes.readUInt32BE(at + 8)),
    status,
    sizeBytes: size === NO_SIZE ? 0 : size,
    time,
    client: String(bytes.readUInt32BE(at + 4)),
    site: '',
  };
}
