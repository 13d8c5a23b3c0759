import { nicsOf, type Nic } from '../topologies/hosts.ts';
import { isImpaired, type Link } from '../topologies/topology.ts';
import { type Cluster, DELAY_LINE } from './cluster.ts';
import { bestShaper } from './links/registry.ts';
import { endsOf, segmentsAtOnce, shapeEnds, spliceDelayLine } from './network.ts';
import { runScript } from './runtimes/script.ts';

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
  const run = (where: string, ...lines: string[]): Promise<string> =>
    runScript(sandbox, where, { purpose: 'change a link', lines, remedy: 'Start the shell again.' });

  // A device that has no queue of its own refuses this.
  for (const end of endsOf(place, nic))
    await run(end.place, `tc qdisc del dev ${end.device} root 2>/dev/null || true`);
  if (shaper.needsDelayLine && isImpaired(link) && !nic.shapes.some(isImpaired)) {
    if (!nodes.has(DELAY_LINE)) nodes.set(DELAY_LINE, await cluster.startBeside('delay-line'));
    await spliceDelayLine(sandbox, nic);
  }
  nic.link = link;
  nic.shapes.push(link);
  await tellDelayLine(cluster, nic);
  for (const end of endsOf(place, { ...nic, shapes: [link] }))
    await shapeEnds(sandbox, [end], slowdown, shaper);

  const segments = segmentsAtOnce([link, ...others]);
  await Promise.all(
    hosts.map((host) =>
      run(host.name, ...nicsOf(host).map(({ device }) => `ip link set ${device} gso_max_segs ${segments}`)),
    ),
  );
}

export async function tellDelayLine({ nodes }: Cluster, { address, link, shapes }: Nic): Promise<void> {
  if (shapes.some(isImpaired))
    await nodes
      .get(DELAY_LINE)
      ?.ask({ kind: 'reshape', reshape: { address, linkJson: JSON.stringify(link) } });
}
