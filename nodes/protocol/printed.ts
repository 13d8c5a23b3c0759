/** Starts a line of a node's log that a user's policy has printed. The control plane shows such a line at once. */
export const PRINTED_MARK = '\x1e';
