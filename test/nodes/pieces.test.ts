import test from 'ava';
import { randomBytes } from 'node:crypto';
import { inEvenPieces } from '../../nodes/relay/pieces.ts';

test('a relayed reply is cut into the same pieces, however it is read', (t) => {
  const reply = randomBytes(150_000);
  for (const readBytes of [1448, 65_536, 100_000, 150_000]) {
    const pieces = [];
    const take = inEvenPieces(reply.length, (head, body) => pieces.push({ head: `${head}`, body }));
    take(Buffer.from('head'), Buffer.alloc(0));
    for (let at = 0; at < reply.length; at += readBytes)
      take(Buffer.alloc(0), reply.subarray(at, at + readBytes));
    t.deepEqual(
      pieces.map(({ head, body }) => [head, body.length]),
      [
        ['head', 65_536],
        ['', 65_536],
        ['', 18_928],
      ],
    );
    t.true(Buffer.concat(pieces.map(({ body }) => body)).equals(reply));
  }
});
