import type { Codec } from './messages.ts';

const LENGTH_BYTES = 4;

/** A message as it goes on a stream: its length, then its bytes. */
export function frame<Message>(codec: Codec<Message>, message: Message): Buffer {
  const body = codec.encode(message);
  const framed = Buffer.allocUnsafe(LENGTH_BYTES + body.length);
  framed.writeUInt32BE(body.length);
  framed.set(body, LENGTH_BYTES);
  return framed;
}

/** Returns a function that takes a stream's bytes, cut anywhere, and passes on each whole message. */
export function unframer<Message>(
  codec: Codec<Message>,
  onMessage: (message: Message) => void,
): (bytes: Buffer) => void {
  // The pieces of a large message are joined only once all have come.
  let pieces: Buffer[] = [];
  let [haveBytes, needBytes] = [0, LENGTH_BYTES];
  return (bytes) => {
    if ((haveBytes += bytes.length) < needBytes) return void pieces.push(Buffer.from(bytes));
    // A copy even of one piece, since a message may keep some of it.
    const all = pieces.length === 0 ? Buffer.from(bytes) : Buffer.concat([...pieces, bytes]);
    for (;;) {
      const start = all.length - haveBytes;
      needBytes = LENGTH_BYTES + (haveBytes < LENGTH_BYTES ? 0 : all.readUInt32BE(start));
      if (haveBytes < needBytes) break;
      haveBytes -= needBytes;
      onMessage(codec.decode(all.subarray(start + LENGTH_BYTES, start + needBytes)));
    }
    pieces = haveBytes === 0 ? [] : [all.subarray(-haveBytes)];
  };
}
