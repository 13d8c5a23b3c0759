import type { ProxyKind } from './proxy.ts';

export const haproxy: ProxyKind = {
  label: 'HAProxy',
  balances: ['roundrobin', 'static-rr', 'leastconn', 'random', 'source', 'uri'],
  heaviestWeight: 256,
};
