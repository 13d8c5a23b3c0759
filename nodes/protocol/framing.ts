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
    let rest = Buffer.concat([...pieces, bytes]);
    for (;;) {
      needBytes = LENGTH_BYTES + (rest.length < LENGTH_BYTES ? 0 : rest.readUInt32BE());
      if (rest.length < needBytes) break;
      onMessage(codec.decode(rest.subarray(LENGTH_BYTES, needBytes)));
      rest = rest.subarray(needBytes);
    }
    [pieces, haveBytes] = [[rest], rest.length];
  };
}
