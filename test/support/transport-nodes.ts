// Two nodes on one transport. It is bundled like a node program, and run as: node FILE TRANSPORT RING_BYTES SCENARIO.
// Node a starts node b, plays the scenario against it, and prints what it saw as JSON.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../common/random.ts';
import { Loop } from '../../nodes/io/loop.ts';
import { NO_HANDLER } from '../../nodes/io/pipe.ts';
import { monotonicMs } from '../../nodes/protocol/clock.ts';
import { contentAt, isContent } from '../../nodes/protocol/documents.ts';
import { PipeChannel } from '../../nodes/transport/channel.ts';
import { SanTransport } from '../../nodes/transport/san.ts';
import { TcpTransport } from '../../nodes/transport/tcp.ts';

const [kind, ringBytes, scenario, name = 'a'] = process.argv.slice(2);
const [A, B] = ['a', 'b'].map((name, index) => ({ name, internal: { address: `127.0.0.${index + 1}` } }));
const [ECHO, HOLD, RELEASE, DIE, READ_WORD, COUNT, NOBODY] = [1, 2, 3, 4, 5, 6, 7].map((port) => 8000 + port);
const RAW = { encode: (bytes) => bytes, decode: (bytes) => bytes };
const PIECE = Buffer.alloc(64 * 1024, 1);

const loop = new Loop(monotonicMs(), 1);
const self = name === 'a' ? A : B;
const transport = loop.enter(() =>
  kind === 'tcp'
    ? new TcpTransport(loop, self)
    : new SanTransport(loop, self, { folder: 'san', ringBytes: Number(ringBytes) }),
);
/** Runs something in the loop, until it calls back. */
const inLoop = (work) => new Promise((resolve) => loop.enter(() => work(resolve)));
const open = (port, handler) =>
  Object.assign(transport.connect(B, port), { handler: { ...NO_HANDLER, ...handler } });
const cpuMicroseconds = () => process.cpuUsage().user + process.cpuUsage().system;

function serve() {
  let held;
  transport.listen(ECHO, (pipe) =>
    PipeChannel.accept(RAW, pipe, { onMessage: (bytes, channel) => channel.send(bytes) }),
  );
  transport.listen(HOLD, (pipe) => {
    let bytes = 0;
    const onEnd = () => {
      pipe.write(Buffer.from(String(bytes)));
      pipe.end();
    };
    held = Object.assign(pipe, {
      handler: { ...NO_HANDLER, onData: ({ length }) => (bytes += length), onEnd },
    });
    pipe.setPaused(true);
  });
  transport.listen(RELEASE, () => held.setPaused(false));
  transport.listen(DIE, (pipe) => {
    // One whole message of a byte, and the start of one of a megabyte.
    pipe.write(Buffer.from([0, 0, 0, 1, 7, 0, 16, 0, 0, 1, 2, 3]));
    loop.at(loop.nowMs + 20, { run: () => process.kill(process.pid, 'SIGKILL') });
  });
  transport.listen(READ_WORD, (pipe) => pipe.write(Buffer.from(String(transport.readRemote(A)))));
  // Answers each message with a byte. Messages start with their size.
  transport.listen(COUNT, (pipe) => {
    let [size, bytes] = [0, 0];
    const onData = (data) => {
      size ||= data.readUInt32BE();
      const whole = Math.floor((bytes += data.length) / size);
      bytes -= whole * size;
      if (whole > 0) pipe.write(PIECE.subarray(0, whole));
    };
    pipe.handler = { ...NO_HANDLER, onData };
  });
}

/** Writes as fast as the pipe takes it. */
function flood(port, totalBytes, handler) {
  const state = { writtenBytes: 0, mostBacklogBytes: 0 };
  const onDrain = () => {
    while (pipe.backlogBytes === 0 && state.writtenBytes < totalBytes) {
      pipe.write(PIECE);
      state.writtenBytes += PIECE.length;
      state.mostBacklogBytes = Math.max(state.mostBacklogBytes, pipe.backlogBytes);
    }
    if (state.writtenBytes === totalBytes) pipe.end();
  };
  const pipe = open(port, { ...handler, onDrain });
  onDrain();
  return state;
}

/** Keeps 32 messages under way. */
function pump(message, count) {
  return inLoop((resolve) => {
    let [sent, answered] = [0, 0];
    const fill = () => {
      for (; sent < count && sent - answered < 32 && pipe.backlogBytes === 0; sent++) pipe.write(message);
    };
    const pipe = open(COUNT, {
      onDrain: fill,
      onData: ({ length }) => ((answered += length) === count ? resolve() : fill()),
    });
    fill();
  });
}

async function cpuAMessage(peer, size) {
  const message = Buffer.alloc(size, 1);
  message.writeUInt32BE(size);
  const count = Math.floor(2e9 / (size + 20_000));
  const cpuOfBoth = async () => {
    peer.send('');
    return (await once(peer, 'message'))[0] + cpuMicroseconds();
  };
  await pump(message, count >> 1);
  const before = await cpuOfBoth();
  await pump(message, count);
  return ((await cpuOfBoth()) - before) / count;
}

const scenarios = {
  /** Three channels at once, with messages from nothing to many rings long. */
  messages: () =>
    Promise.all(
      [1, 2, 3].map((seed) =>
        inLoop((resolve) => {
          const random = seededRandom(seed, 'sizes');
          const sizes = Array.from({ length: 1500 }, () => Math.floor(2 ** (20 * random() ** 2)) - 1);
          const messageOf = (index) => contentAt(index, 0, sizes[index]);
          let [sent, received, intact] = [0, 0, 0];
          const onMessage = (bytes) => {
            if (bytes.length === messageOf(received).length && isContent(bytes, received, 0)) intact++;
            if (++received === sizes.length) resolve(intact);
            else if (sent < sizes.length) channel.send(messageOf(sent++));
          };
          const channel = new PipeChannel(RAW, () => transport.connect(B, ECHO), { onMessage });
          while (sent < 40) channel.send(messageOf(sent++));
        }),
      ),
    ),

  async slowReader() {
    let state;
    const answer = inLoop(
      (resolve) => (state = flood(HOLD, 1000 * PIECE.length, { onData: (bytes) => resolve(Number(bytes)) })),
    );
    await sleep(300);
    const whilePaused = { ...state };
    // Another pipe gets through meanwhile.
    loop.enter(() => open(RELEASE));
    return { whilePaused, arrivedBytes: await answer };
  },

  async killedPeer() {
    const messages = [];
    const [writer] = await Promise.all([
      inLoop((resolve) => flood(HOLD, Infinity, { onError: resolve })),
      inLoop((onLost) =>
        new PipeChannel(RAW, () => transport.connect(B, DIE), {
          onMessage: (bytes) => messages.push([...bytes]),
          onLost,
        }).open(),
      ),
    ]);
    const afterwards = await inLoop((resolve) => open(ECHO, { onError: resolve }));
    return { messages, writerFailed: /^E/.test(writer), afterwards: /^ECONN/.test(afterwards) };
  },

  async remoteWrite() {
    const read = () => inLoop((resolve) => open(READ_WORD, { onData: (bytes) => resolve(Number(bytes)) }));
    const first = await read();
    loop.enter(() => [5, 41].forEach((value) => transport.writeRemote(B, value)));
    while ((await read()) !== 41);
    const files = kind === 'tcp' ? [] : readdirSync('san').filter((file) => file.endsWith('.rings'));
    return { first, last: await read(), files };
  },

  nobodyListens: () => inLoop((resolve) => open(NOBODY, { onError: resolve })),

  cpu: async (peer) => ({ 8: await cpuAMessage(peer, 8 * 1024), 64: await cpuAMessage(peer, 64 * 1024) }),
};

if (name === 'b') {
  loop.enter(serve);
  process.on('message', () => process.send(cpuMicroseconds())).on('disconnect', () => process.exit());
  process.send('ready');
} else {
  const peer = fork(process.argv[1], [kind, ringBytes, scenario, 'b']);
  await once(peer, 'message');
  console.log(JSON.stringify(await scenarios[scenario](peer)));
  process.exit();
}
