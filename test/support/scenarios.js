// Awkward clients. A test runs this on a client host, with the names of some scenarios. It prints what
// each one saw, as JSON. The cluster serves site/small.bin and site/big.bin from the working folder.
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const hash = (bytes) => createHash('sha256').update(bytes).digest('hex');
const get = (name, version = '1.0') => `GET /${name} HTTP/${version}\r\nHost: cluster\r\n\r\n`;
const sysctl = (name, value) => writeFileSync(`/proc/sys/net/ipv4/${name}`, String(value));

async function open(options = {}) {
  const socket = connect({ host: 'cluster', port: 80, noDelay: true, allowHalfOpen: true, ...options });
  await once(socket, 'connect');
  const chunks = [];
  socket.on('data', (bytes) => chunks.push(bytes));
  const ended = new Promise((resolve) => socket.on('end', resolve).on('error', resolve));
  const received = () => repliesIn(Buffer.concat(chunks));
  return {
    socket,
    /** Every reply until the server closes. */
    async all() {
      await ended;
      socket.end();
      if (!socket.closed) await once(socket, 'close');
      return received();
    },
    async first(count) {
      while (received().length < count) await once(socket, 'data');
      return received();
    },
  };
}

/** The whole replies in some bytes. */
function repliesIn(bytes) {
  const end = bytes.indexOf('\r\n\r\n') + 4;
  if (end < 4) return [];
  const head = bytes.toString('latin1', 0, end);
  const status = Number(head.slice(9, 12));
  const declared = status === 100 ? 0 : /content-length: (\d+)/i.exec(head)?.[1];
  const length = Number(declared ?? bytes.length - end);
  if (bytes.length < end + length) return [];
  const reply = {
    status,
    server: /x-served-by: (\S+)/i.exec(head)?.[1],
    body: bytes.subarray(end, end + length),
  };
  return [reply, ...repliesIn(bytes.subarray(end + length))];
}

const isFile = (reply, name) =>
  reply?.status === 200 && hash(reply.body) === hash(readFileSync(`site/${name}`));

async function ask(bytes, options) {
  const client = await open(options);
  client.socket.write(bytes);
  return client.all();
}

const fetchesWhole = async (name, options) => isFile((await ask(get(name), options))[0], name);
const statusesFor = async (bytes) => (await ask(bytes)).map(({ status }) => status);

const scenarios = {
  /** One write has them all, and the client then closes its side. Bodies and errors stand among them. */
  async longPipeline() {
    const names = Array.from({ length: 24 }, (_, index) => (index % 3 === 0 ? 'big.bin' : 'small.bin'));
    const echo = 'POST /_batonnet/echo HTTP/1.1\r\nHost: cluster\r\nContent-Length: 5\r\n\r\nhello';
    const half = names.map((name) => get(name, '1.1')).join('');
    const client = await open();
    client.socket.end(half + echo + get('absent', '1.1') + half);
    const replies = await client.all();
    const [echoed, absent] = replies.splice(names.length, 2);
    return {
      intact: [...names, ...names].filter((name, at) => isFile(replies[at], name)).length,
      others: [String(echoed?.body), absent?.status],
      servers: new Set(replies.map(({ server }) => server)).size,
    };
  },

  async everyTcpOption() {
    const intact = [];
    for (let bits = 0; bits < 8; bits++) {
      ['tcp_timestamps', 'tcp_sack', 'tcp_window_scaling'].forEach((name, bit) =>
        sysctl(name, (bits >> bit) & 1),
      );
      intact.push(await fetchesWhole('big.bin'));
    }
    return intact;
  },

  async splitRequest() {
    const client = await open();
    for (const piece of get('small.bin').match(/.{1,5}/gs)) {
      client.socket.write(piece);
      await sleep(3);
    }
    return isFile((await client.all())[0], 'small.bin');
  },

  async post() {
    const echoed = [];
    for (const size of [10, 50_000, 2_000_000]) {
      const body = randomBytes(size);
      const head = `POST /_batonnet/echo HTTP/1.0\r\nContent-Length: ${size}\r\n\r\n`;
      const [reply] = await ask(Buffer.concat([Buffer.from(head), body]));
      echoed.push(reply?.status === 200 && reply.body.equals(body));
    }
    return echoed;
  },

  async chunkedPostThatWaits() {
    const client = await open();
    client.socket.write(
      'POST /small.bin HTTP/1.1\r\nHost: cluster\r\nExpect: 100-continue\r\nTransfer-Encoding: chunked\r\nConnection: close\r\n\r\n',
    );
    await client.first(1);
    client.socket.write('5\r\nhello\r\n0\r\n\r\n');
    const [interim, reply] = await client.all();
    return [interim.status, isFile(reply, 'small.bin')];
  },

  /** The FIN comes with the request, or during the reply. */
  async halfClose() {
    const intact = [];
    for (const waitsForReply of [false, true, false, true]) {
      const client = await open();
      if (waitsForReply) {
        client.socket.write(get('big.bin'));
        await once(client.socket, 'data');
      }
      client.socket.end(waitsForReply ? '' : get('big.bin'));
      intact.push(isFile((await client.all())[0], 'big.bin'));
    }
    return intact;
  },

  /** Far more resets than the admission limit: if any were not released, the last request would hang. */
  async reset() {
    for (let count = 0; count < 60; count++) {
      const { socket } = await open();
      if (count % 3 > 0) socket.write(get('big.bin'));
      if (count % 3 > 1) await once(socket, 'data');
      socket.resetAndDestroy();
    }
    return fetchesWhole('small.bin');
  },

  async portReuse() {
    const counts = [];
    for (const timestamps of [0, 1]) {
      sysctl('tcp_timestamps', timestamps);
      // Without TIME_WAIT the client may use a port again at once.
      sysctl('tcp_max_tw_buckets', 0);
      let intact = 0;
      const usePort = async (localPort) => {
        for (let count = 0; count < 25; count++)
          if (await fetchesWhole('small.bin', { localPort }).catch(retry(localPort))) intact++;
      };
      // The port is free only once the last ACK of its last connection has come.
      const retry = (localPort) => async (error) => {
        if (error.code !== 'EADDRNOTAVAIL' && error.code !== 'EADDRINUSE') throw error;
        await sleep(1);
        return fetchesWhole('small.bin', { localPort }).catch(retry(localPort));
      };
      await Promise.all([5001, 5002].map(usePort));
      counts.push(intact);
    }
    return counts;
  },

  async keepAlive() {
    const client = await open();
    client.socket.write(get('small.bin', '1.1'));
    await client.first(1);
    client.socket.write(get('big.bin', '1.1') + get('small.bin'));
    const replies = await client.all();
    const names = ['small.bin', 'big.bin', 'small.bin'];
    return {
      intact: names.map((name, index) => isFile(replies[index], name)),
      servers: new Set(replies.map(({ server }) => server)).size,
    };
  },

  async badHeads() {
    return {
      tooLarge: await statusesFor(`GET / HTTP/1.0\r\nX: ${'x'.repeat(100_000)}\r\n\r\n`),
      tooSlow: await statusesFor('GET / HTTP/1.0\r\n'),
      silent: await statusesFor(''),
      tls: await statusesFor(Buffer.from([0x16, 3, 1, 2, 0, 1])),
      words: await statusesFor('hello there\r\n'),
      badField: await statusesFor('GET / HTTP/1.0\r\nno colon\r\n\r\n'),
      afterwards: await fetchesWhole('small.bin'),
    };
  },

  /** One request is admitted and kept open, one waits in the queue, and the third finds the queue full. */
  async fullQueue() {
    const holder = await open();
    holder.socket.write(
      'POST /small.bin HTTP/1.1\r\nHost: cluster\r\nExpect: 100-continue\r\nContent-Length: 1\r\nConnection: close\r\n\r\n',
    );
    await holder.first(1);
    const others = [statusesFor(get('small.bin')), statusesFor(get('small.bin'))];
    const refused = await Promise.race(others);
    holder.socket.write('x');
    await holder.all();
    return { refused, all: (await Promise.all(others)).flat().sort() };
  },
};

const seen = {};
for (const name of process.argv.slice(2)) seen[name] = await scenarios[name]();
console.log(JSON.stringify(seen));
