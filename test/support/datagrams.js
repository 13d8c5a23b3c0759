// Runs on a client host. It sends seeded rubbish to a cache's ICP port or to DNS, and then one good question.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const [host, port, good] = [process.argv[2], Number(process.argv[3]), Buffer.from(process.argv[4], 'hex')];
const socket = createSocket('udp4');
const send = (bytes) => new Promise((resolve) => socket.send(bytes, port, host, resolve));
// Every way of cutting it short, and then noise.
for (let length = 0; length < good.length; length++) await send(good.subarray(0, length));
for (let seed = 1; seed <= 20; seed++)
  await send(Buffer.from(Array.from({ length: 40 }, (_, at) => (seed * 131 + at * 77) % 256)));
const answered = once(socket, 'message');
await send(good);
console.log(`answer ${(await answered)[0].toString('hex')}`);
socket.close();
