import { join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import { type Extra, findExtra, type Found } from '../../nodes/host/extras.ts';
import type { Topology } from '../../topologies/topology.ts';
import { PROJECT_DIR, TOOLS_DIR } from './project.ts';

// The programs that only some topologies need, and that set-up therefore does not install.

export function extrasOf({ backends, frontend }: Topology): Extra[] {
  const used = [...backends.map(({ server }) => server), frontend.proxy?.name];
  return (['nginx', 'haproxy'] as const).filter((extra) => used.includes(extra));
}

export function requireExtra(name: Extra): Found {
  const found = findExtra(name, TOOLS_DIR);
  if (found) return found;
  const unpack = join(PROJECT_DIR, 'scripts/unpack.js');
  throw new HostError(
    `Cannot find ${name}. Install it, or get it with no root and no service: node ${unpack} ${name} ${name}`,
  );
}
