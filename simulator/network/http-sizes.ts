// The bytes of HTTP around a file, as real runs send them. Each varies by a few, with the digits of names and sizes.

export const REQUEST_BYTES = { toServer: 44, toCache: 81 };

/** topologies/parts/servers.ts has those of the web servers. */
export const CACHE_REPLY_HEAD_BYTES = 242;
