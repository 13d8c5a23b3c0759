import { nicsOf, type Nic } from '../topologies/hosts.ts';
import { isImpaired, type Link } from '../topologies/topology.ts';
import { type Cluster, DELAY_LINE } from './cluster.ts';
import { endsOf, segmentsAtOnce, shapeEnds } from './links/ends.ts';
import { bestShaper } from './links/registry.ts';
import { spliceDelayLine } from './network.ts';
import { batch, runOnEach } from './runtimes/script.ts';

/**
 * Gives a running cluster's link a shape that its topology did not foresee. `place` is the NIC's host, or SWITCHES
 * for a trunk. `others` are the cluster's other links. The link carries frames afterwards, even if it was cut.
 */
export async function relink(
  cluster: Cluster,
  place: string,
  nic: Nic,
  link: Link,
  others: Link[],
): Promise<void> {
  const { sandbox, nodes, hosts, slowdown } = cluster;
  const shaper = (cluster.linkShaper ??= await bestShaper(sandbox));
  const script = { purpose: 'change a link', remedy: 'Start the shell again.' };

  // A device that has no queue of its own refuses this.
  await runOnEach(
    sandbox,
    endsOf(place, nic).map((end) => [end.place, [`tc qdisc del dev ${end.device} root 2>/dev/null || true`]]),
    script,
  );
  if (shaper.needsDelayLine && isImpaired(link) && !nic.shapes.some(isImpaired)) {
    if (!nodes.has(DELAY_LINE)) nodes.set(DELAY_LINE, await cluster.startBeside('delay-line'));
    await spliceDelayLine(sandbox, nic);
  }
  nic.link = link;
  nic.shapes.push(link);
  await tellDelayLine(cluster, nic);
  await shapeEnds(sandbox, endsOf(place, { ...nic, shapes: [link] }), slowdown, shaper);

  const segments = segmentsAtOnce([link, ...others]);
  const limit = ({ device }: Nic): string => `link set ${device} gso_max_segs ${segments}`;
  await runOnEach(
    sandbox,
    hosts.map((host) => [host.name, batch('ip', nicsOf(host).map(limit))]),
    script,
  );
}

export async function tellDelayLine({ nodes }: Cluster, { address, link, shapes }: Nic): Promise<void> {
  if (shapes.some(isImpaired))
    await nodes
      .get(DELAY_LINE)
      ?.ask({ kind: 'reshape', reshape: { address, linkJson: JSON.stringify(link) } });
}
