import type { BackendGroup } from '../../topologies/topology.ts';

// The bytes of HTTP around a file, as real runs send them. Each varies by a few, with the digits of names and sizes.

export const REQUEST_BYTES = { toServer: 44, toCache: 81 };

/** By what writes the reply. */
export const REPLY_HEAD_BYTES: Record<BackendGroup['server'] | 'cache', number> = {
  apache: 247,
  nginx: 272,
  builtin: 83,
  cache: 242,
};
