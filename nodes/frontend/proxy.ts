import { writeFileSync } from 'node:fs';
import { backendsIn, HTTP_PORT, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import { proxies, type ProxyName } from '../../topologies/parts/proxies/registry.ts';
import { backendsOf, headTimeoutMsOf } from '../../topologies/topology.ts';
import { type ChildSpec, startChild } from '../host/child.ts';
import { findExtra } from '../host/extras.ts';
import { untilListening } from '../host/listening.ts';
import type { Context, Program } from '../host/program.ts';
import { WORK_DIR } from '../protocol/layout.ts';

const SERVICE = `${SERVICE_ADDRESS}:${HTTP_PORT}`;

/** A front-end whose work another program does: a stock proxy, or the user's own command. */
export function runProxy(context: Context): Program {
  const proxy = context.topology.frontend.proxy!;
  const addresses = backendsIn(context.hosts).map(({ internal }) => `${internal!.address}:${HTTP_PORT}`);
  const { cpuSeconds } = startChild(
    proxy.name === 'command'
      ? {
          label: 'frontend.command',
          command: ['sh', '-c', proxy.command],
          mayFork: true,
          env: { ...process.env, SERVICE, BACKENDS: addresses.join(' ') },
          cwd: proxy.folder,
        }
      : configure(context, proxy.name, proxy.balance, addresses),
  );
  const place = { address: SERVICE_ADDRESS, port: HTTP_PORT, variable: 'SERVICE' };
  return {
    ready: untilListening("The front-end's program", place),
    sample: () => ({ counters: { cpuSeconds: cpuSeconds() } }),
  };
}

/** Writes a stock proxy's configuration file, and says how to start it. */
function configure(
  { topology, loop, toolsFolder }: Context,
  name: ProxyName,
  balance: string,
  addresses: string[],
): ChildSpec {
  const { label, program, mayFork, heaviestWeight = 1, config, args } = proxies[name];
  const { heartbeat } = topology;
  const weights = backendsOf(topology).map(({ weight }) => weight);
  const realMs = (ms: number): number => Math.ceil(ms * loop.slowdown);
  const text = config({
    listenAddress: SERVICE,
    folder: WORK_DIR,
    backends: addresses.map((address, node) => ({
      address,
      weight: Math.max(1, Math.round((heaviestWeight * weights[node]) / Math.max(...weights))),
    })),
    balance,
    headTimeoutMs: realMs(headTimeoutMsOf(topology)),
    // The proxy's own health checks take the place of heartbeats.
    healthCheck: heartbeat && {
      intervalMs: realMs(heartbeat.intervalMs),
      failures: Math.ceil(heartbeat.timeoutMs / heartbeat.intervalMs / 2),
    },
  });
  const file = `${WORK_DIR}/${name}.cfg`;
  writeFileSync(file, text);
  const { path, env } = findExtra(program.command, toolsFolder)!;
  return { label, command: [path, ...args(file)], env, mayFork };
}
