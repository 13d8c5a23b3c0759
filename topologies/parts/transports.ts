/** A way for nodes to talk to each other. Each hardware profile has its costs, under its name. */
export interface TransportKind {
  /** For reports and the manual. */
  description: string;
  /** True if it is a system-area network (SAN) of its own, with remote memory writes. False if it uses the internal links. */
  isSan: boolean;
}

const declared = {
  slow: { description: 'kernel TCP', isSan: false },
  fast: { description: 'rings in shared memory', isSan: true },
} satisfies Record<string, TransportKind>;

export type TransportName = keyof typeof declared;
/** The values of `communication`. nodes/transport/registry.ts starts each. */
export const transports: Record<TransportName, TransportKind> = declared;
export const DEFAULT_TRANSPORT: TransportName = 'slow';

export function transportOf(topology: { communication: TransportName }): TransportKind {
  return transports[topology.communication];
}
