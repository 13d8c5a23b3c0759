import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../../common/errors.ts';
import { backendsIn, HTTP_PORT, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import { backendsOf, HAPROXY_HEAVIEST_WEIGHT, headTimeoutMsOf } from '../../topologies/topology.ts';
import { startChild } from '../host/child.ts';
import { findExtra } from '../host/extras.ts';
import type { Context, Program } from '../host/program.ts';
import { WORK_DIR } from '../protocol/layout.ts';

const SERVICE = `${SERVICE_ADDRESS}:${HTTP_PORT}`;
const [LISTEN_TRIES, LISTEN_PAUSE_MS] = [400, 50];

/** A front-end whose work another program does: HAProxy, or the user's own command. */
export function runProxy(context: Context): Program {
  const proxy = context.topology.frontend.proxy!;
  let cpuSeconds: () => number;
  if (proxy.name === 'haproxy') {
    const { program, env } = findExtra('haproxy', context.toolsFolder)!;
    writeFileSync(`${WORK_DIR}/haproxy.cfg`, haproxyConfig(context, proxy.balance));
    cpuSeconds = startChild({
      label: 'HAProxy',
      command: [program, '-db', '-f', `${WORK_DIR}/haproxy.cfg`],
      env,
    }).cpuSeconds;
  } else {
    const env = { ...process.env, SERVICE, BACKENDS: serversOf(context).join(' ') };
    cpuSeconds = startChild({
      label: 'frontend.command',
      command: ['sh', '-c', proxy.command],
      mayFork: true,
      env,
      cwd: proxy.folder,
    }).cpuSeconds;
  }
  return { ready: untilListening(), sample: () => ({ counters: { cpuSeconds: cpuSeconds() } }) };
}

function serversOf({ hosts }: Context): string[] {
  return backendsIn(hosts).map(({ internal }) => `${internal!.address}:${HTTP_PORT}`);
}

function haproxyConfig(context: Context, balance: string): string {
  const { topology, loop } = context;
  const weights = backendsOf(topology).map(({ weight }) => weight);
  const weightOf = (node: number): number =>
    Math.max(1, Math.round((HAPROXY_HEAVIEST_WEIGHT * weights[node]) / Math.max(...weights)));
  const real = (ms: number): number => Math.ceil(ms * loop.slowdown);
  // Its own health checks take the place of heartbeats.
  const { heartbeat } = topology;
  const checks = heartbeat
    ? ` check inter ${real(heartbeat.intervalMs)}ms fall ${Math.ceil(heartbeat.timeoutMs / heartbeat.intervalMs / 2)} rise 1 on-marked-down shutdown-sessions`
    : '';
  return `
defaults
  mode http
  # An idle connection would hold one of Apache's threads.
  option http-server-close
  retries 0
  timeout connect 1h
  timeout client 24d
  timeout server 24d
  timeout http-request ${real(headTimeoutMsOf(topology))}ms

listen service
  bind ${SERVICE}
  balance ${balance}
${serversOf(context)
  .map((server, node) => `  server node${node} ${server} weight ${weightOf(node)}${checks}`)
  .join('\n')}
`;
}

async function untilListening(): Promise<void> {
  for (let tries = 0; tries < LISTEN_TRIES; tries++) {
    const isListening = await new Promise((resolve) => {
      const socket = connect(HTTP_PORT, SERVICE_ADDRESS, () => resolve(socket.destroy())).on('error', () =>
        resolve(false),
      );
    });
    if (isListening) return;
    await sleep(LISTEN_PAUSE_MS);
  }
  throw new RunError(
    `The front-end's program did not listen at ${SERVICE}, which is $SERVICE, within ${(LISTEN_TRIES * LISTEN_PAUSE_MS) / 1000} s.`,
  );
}
