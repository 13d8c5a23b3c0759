import { nicsOf, type Nic } from '../../topologies/hosts.ts';
import { segmentsAtOnce } from '../../topologies/offload.ts';
import { isShaped, type Link } from '../../topologies/topology.ts';
import type { Cluster } from '../cluster.ts';
import { staticMacCommand, needsShaper, splitCommands } from './cables.ts';
import { chooseShaper } from './registry.ts';
import { SWITCHES } from '../runtimes/runtime.ts';
import { batch, runOnEach, runScript } from '../runtimes/script.ts';

/**
 * Gives a running cluster's link a shape that its topology did not foresee. `others` are the cluster's other links.
 * The link may carry frames afterwards, even if it was cut.
 */
export async function relink(cluster: Cluster, nic: Nic, link: Link, others: Link[]): Promise<void> {
  const { sandbox, hosts } = cluster;
  const script = { purpose: 'change a link', remedy: 'Start the shell again.' };
  if (needsShaper(nic)) await cluster.linkShaper!.reshape(cluster, { ...nic, link });
  else if (isShaped(link)) {
    const shaper = (cluster.linkShaper ??= await chooseShaper(sandbox));
    const isOfHost = hosts.some((host) => nicsOf(host).includes(nic));
    const lines = [
      ...batch('ip', splitCommands(nic)),
      ...batch('bridge', isOfHost ? [staticMacCommand(nic)] : []),
    ];
    await runScript(sandbox, SWITCHES, { ...script, lines });
    await shaper.insert(cluster, [{ ...nic, link }]);
  }
  nic.link = link;
  nic.shapes.push(link);

  const segments = segmentsAtOnce([link, ...others]);
  const limit = ({ device }: Nic): string => `link set ${device} gso_max_segs ${segments}`;
  await runOnEach(
    sandbox,
    hosts.map((host) => [host.name, batch('ip', nicsOf(host).map(limit))]),
    script,
  );
}
