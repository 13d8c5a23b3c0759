import type { ProxyKind, ProxySettings } from './proxy.ts';

export const haproxy: ProxyKind = {
  label: 'HAProxy',
  balances: ['roundrobin', 'static-rr', 'leastconn', 'random', 'source', 'uri'],
  heaviestWeight: 256,
  program: { isExtra: true, command: 'haproxy', versionFlag: '-v', debianPackage: 'haproxy' },
  mayFork: false,
  config,
  args: (configFile) => ['-db', '-f', configFile],
};

function config({ listenAddress, backends, balance, headTimeoutMs, healthCheck }: ProxySettings): string {
  const check = healthCheck
    ? ` check inter ${healthCheck.intervalMs}ms fall ${healthCheck.failures} rise 1 on-marked-down shutdown-sessions`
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
  timeout http-request ${headTimeoutMs}ms

listen service
  bind ${listenAddress}
  balance ${balance}
${backends.map(({ address, weight }, node) => `  server node${node} ${address} weight ${weight}${check}`).join('\n')}
`;
}
