import type { ServerName } from '../../../topologies/parts/servers.ts';
import { startApache } from './apache.ts';
import { BuiltinServer } from './builtin.ts';
import { startNginx } from './nginx.ts';
import { OwnServer } from './own/server.ts';
import type { Server, ServerSetup } from './server.ts';

/** How to start each server of topologies/parts/servers.ts. */
export const servers: Record<ServerName, (setup: ServerSetup) => Server> = {
  apache: startApache,
  nginx: startNginx,
  builtin: (setup) => new BuiltinServer(setup),
  own: (setup) => new OwnServer(setup),
};
