// Where things are inside a cluster. The control plane prepares them, and node programs find them.

/** In memory, and seen only from inside the cluster. */
export const WORK_DIR = '/run/batonnet';

/** Whatever a server opens under here is a document, and waits for the modelled hardware. */
export const DOCUMENTS_DIR = `${WORK_DIR}/documents/`;
/** With `storage: real`, a host has its documents on a disk of its own, which is laid out as DOCUMENTS_DIR is. */
export const diskDir = (host: string): string => `${DOCUMENTS_DIR}disks/${host}/`;
/** The workload's files. A file's name is its target's number. */
export const targetsDir = (documents = DOCUMENTS_DIR): string => `${documents}targets/`;
/** Served by back-ends that have no docroot. */
export const defaultSiteDir = (documents = DOCUMENTS_DIR): string => `${documents}default`;
export const docrootDir = (group: number, documents = DOCUMENTS_DIR): string => `${documents}docroot${group}`;

/** Clients ask for a target by its number, so a logged URL reaches a server only under `urls: logged`. */
export const TARGET_URL_PREFIX = '/_batonnet/';
/** Answers a request with its body. */
export const ECHO_URL = `${TARGET_URL_PREFIX}echo`;
export const SERVED_BY_HEADER = 'X-Served-By';

/** Shared memory: one file for each array of the workload, and one for the clients' progress. */
export const workloadFile = (field: string): string => `${WORK_DIR}/workload.${field}`;
/** One byte for each target, which is 1 if it needs a file. */
export const WANTED_FILE = workloadFile('wanted');
/** How many of each file's bytes are not zeros. */
export const WRITTEN_BYTES_FILE = workloadFile('writtenBytes');
export const SCOREBOARD_FILE = `${WORK_DIR}/scoreboard`;
export const SCOREBOARD_BYTES = 16;
/** Shared memory under `records`: which of a back-end's requests were hits. */
export const hitLogFile = (host: string): string => `${WORK_DIR}/hits.${host}`;
/** A host's part of a simulated warm-up. */
export const journalFile = (part: 'caches' | 'policies' | 'reads', host: string): string =>
  `${WORK_DIR}/journal.${part}.${host}`;
/** The SAN's rings, and the sockets that carry its doorbells. */
export const SAN_DIR = `${WORK_DIR}/san`;

/** A StoragePlan, as JSON. */
export const STORAGE_FILE = `${WORK_DIR}/storage.json`;

/** The targets that a simulated warm-up has left in a host's page cache, one a line, and the oldest first. */
export const cachedTargetsFile = (host: string): string => `${WORK_DIR}/cached.${host}`;

/** Where the user's own server listens, on its host's loopback. */
export const OWN_SERVER_PORT = 8080;
/** Something is mounted here in the container of `backends.image`, so that the node agent can tell its processes. */
export const imageMarkDir = (host: string): string => `/run/batonnet-server-of-${host}`;

export const accessLogFile = (host: string): string => `${WORK_DIR}/${host}/access.log`;

/** LD_PRELOAD cannot name a path with a space in it, so the library is copied here. */
export const PRELOAD_FILE = `${WORK_DIR}/preload.so`;

/** An accepting node's spare veth pair: a frame written to the first comes out of the second, into the kernel. */
export const INJECT_DEVICE = 'inject';
export const INJECTED_DEVICE = 'injected';

/** The nftables table that sorts the service's packets, and under `forwarder: kernel` its set and its map. */
export const Firewall = { table: 'batonnet', diverted: 'diverted', forwarded: 'forwarded' } as const;
/** Of each. A set of fixed size is never rehashed. */
export const MOST_KERNEL_FLOWS = 2 ** 16;

/** Apache will not run as root. */
export const SERVER_USER_ID = 1000;

/** How a node program and the control plane talk. */
export const COMMANDS_FD = 0;
export const REPORTS_FD = 3;
/** Where nodes listen for each other, on either transport. */
export const Port = {
  handoff: 7000,
  relay: 7001,
  decisions: 7002,
  remoteWrites: 7003,
  heartbeats: 7004,
  caches: 7005,
} as const;

/** The two devices in the switches' namespace between which the shaper carries a link's frames. */
export function shaperEnds(address: string): { hostSide: string; switchSide: string } {
  return { hostSide: `h${address}`, switchSide: `d${address}` };
}

export const ICP_PORT = 3130;
export const DNS_PORT = 53;
/**
 * From the workload's clients, where nodes need it: the request's index, and the number of its client host, or to a
 * cache that of the client's own cache. preload.c spells it too.
 */
export const REQUEST_HEADER = 'X-Batonnet-Request';
/** From a cache to its client: where it found the document. */
export const CACHE_HEADER = 'X-Cache';
export const CACHE_VERDICTS = { local: 'HIT', remote: 'REMOTE_HIT', origin: 'MISS' } as const;
/** A cache holds a whole document in memory before it passes any on. */
export const LARGEST_DOCUMENT_BYTES = 256 * 1024 * 1024;
