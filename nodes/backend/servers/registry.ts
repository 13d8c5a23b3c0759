import type { BackendGroup } from '../../../topologies/topology.ts';
import { startApache } from './apache.ts';
import { BuiltinServer } from './builtin.ts';
import { startNginx } from './nginx.ts';
import type { Server, ServerSetup } from './server.ts';

/** Web servers, by their name in a topology file. */
export const servers: Record<BackendGroup['server'], (setup: ServerSetup) => Server> = {
  apache: startApache,
  nginx: startNginx,
  builtin: (setup) => new BuiltinServer(setup),
};
