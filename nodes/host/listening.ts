import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../protocol/clock.ts';
import { exit } from './exit.ts';

/** It is well within the control plane's patience. */
const LONGEST_START_SECONDS = 25;
const PAUSE_MS = 20;

/**
 * Settles when a user's program takes connections. If it never does, this node ends, and the control plane shows what
 * the program has printed. `variable` is the one that told the program where to listen.
 */
export async function untilListening(
  label: string,
  { address, port, variable }: { address: string; port: number; variable: string },
): Promise<void> {
  const endMs = monotonicMs() + 1000 * LONGEST_START_SECONDS;
  while (monotonicMs() < endMs) {
    const isListening = await new Promise((resolve) => {
      const socket = connect(port, address, () => resolve(socket.destroy())).on('error', () =>
        resolve(false),
      );
    });
    if (isListening) return;
    await sleep(PAUSE_MS);
  }
  console.error(
    `${label} did not listen at ${address}:${port} within ${LONGEST_START_SECONDS} s. It must use $${variable}.`,
  );
  exit(1);
}
