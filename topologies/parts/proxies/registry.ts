import { haproxy } from './haproxy.ts';
import type { ProxyKind } from './proxy.ts';

/** By their name in a topology file. */
export const proxies = { haproxy } satisfies Record<string, ProxyKind>;
export type ProxyName = keyof typeof proxies;
