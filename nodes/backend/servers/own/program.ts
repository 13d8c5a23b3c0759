import { RunError } from '../../../../common/errors.ts';
import type { BackendGroup } from '../../../../topologies/topology.ts';
import { type Child, startChild, watchProgram } from '../../../host/child.ts';
import { untilListening } from '../../../host/listening.ts';
import { firstProcessWith } from '../../../host/processes.ts';
import type { Context } from '../../../host/program.ts';
import { LOOPBACK } from '../../../native/sockets.ts';
import { imageMarkDir, OWN_SERVER_PORT } from '../../../protocol/layout.ts';
import { ownServerVariables } from '../../../protocol/site-dirs.ts';

const PLACE = { address: LOOPBACK, port: OWN_SERVER_PORT, variable: 'PORT' };

/** Gives the user's program once it listens. An image's container is started by the control plane. */
export async function startOwnProgram({ name, topology }: Context, group: BackendGroup): Promise<Child> {
  const { command, image, folder } = group.own!;
  if (image !== undefined) {
    await untilListening('backends.image', PLACE);
    const pid = firstProcessWith(imageMarkDir(name));
    if (pid === undefined)
      throw new RunError(`The server of ${name} listens, but its container cannot be found.`);
    return watchProgram(pid, true);
  }
  const label = 'backends.command';
  const child = startChild({
    label,
    command: ['sh', '-c', command!],
    mayFork: true,
    env: { ...process.env, ...ownServerVariables(name, group, topology) },
    cwd: folder,
  });
  await untilListening(label, PLACE);
  return child;
}
