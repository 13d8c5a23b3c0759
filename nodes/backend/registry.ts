import type { BackendGroup } from '../../topologies/topology.ts';
import { Apache } from './apache.ts';
import { BuiltinServer } from './builtin.ts';
import type { Server, ServerSetup } from './server.ts';

/** Web servers, by their name in a topology file. */
export const servers: Record<BackendGroup['server'], new (setup: ServerSetup) => Server> = {
  apache: Apache,
  builtin: BuiltinServer,
};
