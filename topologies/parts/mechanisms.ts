/** A way to carry a request from the node that accepts it to the node that serves it. */
export interface Mechanism {
  /** For the manual. */
  description: string;
  /**
   * True if the client's connection goes with the request, so that the serving node answers the client itself and
   * later requests stay there. False if replies come back through the accepting node, which decides each request apart.
   */
  movesConnection: boolean;
  /** The programs that it needs installed. */
  needs: 'nft'[];
}

const declared = {
  handoff: {
    description: 'the connection moves to the chosen node, which answers the client itself',
    movesConnection: true,
    needs: ['nft'],
  },
  relay: {
    description: 'the accepting node keeps the connection, and copies each request and reply',
    movesConnection: false,
    needs: [],
  },
} satisfies Record<string, Mechanism>;

export type MechanismName = keyof typeof declared;
/** By their name in a topology file. nodes/accept/service-listener.ts starts each. */
export const mechanisms: Record<MechanismName, Mechanism> = declared;
export const DEFAULT_MECHANISM: MechanismName = 'handoff';
/** The default where another program is the front-end, since none can hand a connection off. */
export const PROXY_MECHANISM: MechanismName = 'relay';

export function mechanismOf(topology: { mechanism: MechanismName }): Mechanism {
  return mechanisms[topology.mechanism];
}
