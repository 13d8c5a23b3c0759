// Where things are inside a cluster. The control plane prepares them, and node programs find them.

/** In memory, and seen only from inside the cluster. */
export const WORK_DIR = '/run/batonnet';

/** Whatever a server opens under here is a document, and waits for the modelled hardware. */
export const DOCUMENTS_DIR = `${WORK_DIR}/documents/`;
/** The workload's files. A file's name is its target's number. */
export const TARGETS_DIR = `${DOCUMENTS_DIR}targets/`;
/** Served by back-ends that have no docroot. */
export const DEFAULT_SITE_DIR = `${DOCUMENTS_DIR}default`;
export const docrootDir = (group: number): string => `${DOCUMENTS_DIR}docroot${group}`;

/** Clients ask for a target by its number, so a logged URL never reaches a server. */
export const TARGET_URL_PREFIX = '/_batonnet/';
export const SERVED_BY_HEADER = 'X-Served-By';

/** Shared memory: one file for each array of the workload, and one for the clients' progress. */
export const workloadFile = (field: string): string => `${WORK_DIR}/workload.${field}`;
export const SCOREBOARD_FILE = `${WORK_DIR}/scoreboard`;
export const SCOREBOARD_BYTES = 16;
/** A host's part of a simulated warm-up. */
export const journalFile = (host: string): string => `${WORK_DIR}/journal.${host}`;

/** LD_PRELOAD cannot name a path with a space in it, so the library is copied here. */
export const PRELOAD_FILE = `${WORK_DIR}/preload.so`;

/** The front-end's spare veth pair: a frame written to the first comes out of the second, into the kernel. */
export const INJECT_DEVICE = 'inject';
export const INJECTED_DEVICE = 'injected';

export const CONTROL_FD = 3;
export const HANDOFF_PORT = 7000;

/** The two devices in the switches' namespace between which the delay line carries a link's frames. */
export function delayLineEnds(address: string): { hostSide: string; switchSide: string } {
  return { hostSide: `h${address}`, switchSide: `d${address}` };
}
