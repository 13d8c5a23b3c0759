import { onInterrupt } from '../../common/cleanup.ts';
import { InputError } from '../../common/errors.ts';
import type { LiveServer } from '../../reports/live/server.ts';
import { tell } from './output.ts';

const LAST_PORT = 65535;

export interface LiveFlags {
  live?: boolean;
  livePort?: string;
}

/** Undefined unless the flags ask for a live view. */
export async function startLive(
  title: string,
  { live, livePort }: LiveFlags,
): Promise<LiveServer | undefined> {
  if (!live && livePort === undefined) return undefined;
  if (!/^\d+$/.test(livePort ?? '0') || Number(livePort) > LAST_PORT)
    throw new InputError(`--live-port ${livePort} is not a port. Write a number up to ${LAST_PORT}.`);
  const server = await (await import('../../reports/live/server.ts')).serveLive(title, Number(livePort ?? 0));
  onInterrupt(() => server.close('Stopped.'));
  tell(`Live view: ${server.url}`);
  return server;
}
