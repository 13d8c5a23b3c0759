import test from 'ava';
import { execOn } from '../../support/cli.ts';

test('a server that never listens is named with its last output', async (t) => {
  const topology = { backends: { count: 1, command: 'echo wrong port; sleep 100' } };
  const { status, stderr } = await execOn(topology, 'client1', ['true']);
  t.not(status, 0);
  t.regex(
    stderr,
    /wrong port\n {2}backends.command did not listen at 127.0.0.1:8080 within 25 s. It must use \$PORT/,
  );
});
