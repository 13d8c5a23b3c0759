import { join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import { type Executable, findExtra, versionOf } from '../../nodes/host/extras.ts';
import { proxies } from '../../topologies/parts/proxies/registry.ts';
import { servers } from '../../topologies/parts/servers.ts';
import type { ExtraProgram, StockProgram } from '../../topologies/parts/stock-program.ts';
import type { Topology } from '../../topologies/topology.ts';
import { PROJECT_DIR, TOOLS_DIR } from './project.ts';
import { findTool } from './tools.ts';

/** A program, under the name of the server or proxy that runs it. Results give its version under that name. */
export type NamedProgram = StockProgram & { name: string };

const PROGRAMS = [...Object.entries(servers), ...Object.entries(proxies)].flatMap(
  ([name, { program }]): NamedProgram[] => (program ? [{ ...program, name }] : []),
);
export const EXTRA_PROGRAMS = PROGRAMS.filter((program) => program.isExtra);

/** The standard programs, and the extra ones that this topology uses. */
export function stockProgramsFor({ backends, frontend }: Topology): NamedProgram[] {
  const used: unknown[] = [...backends.map(({ server }) => server), frontend.proxy?.name];
  return PROGRAMS.filter(({ name, isExtra }) => !isExtra || used.includes(name));
}

export function requireExtra({ command, debianPackage }: ExtraProgram): void {
  if (findExtra(command, TOOLS_DIR)) return;
  const unpack = join(PROJECT_DIR, 'scripts/unpack.js');
  throw new HostError(
    `Cannot find ${command}. Install it, or get it with no root and no service: node ${unpack} ${command} ${debianPackage}`,
  );
}

export function findStockProgram({ isExtra, command }: StockProgram): Executable | undefined {
  return isExtra ? findExtra(command, TOOLS_DIR) : findTool(command);
}

export function installedVersion(program: StockProgram): string {
  const found = findStockProgram(program);
  return found ? versionOf(found, program.versionFlag) : 'unknown';
}
