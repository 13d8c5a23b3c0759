import type { Nic } from '../../topologies/hosts.ts';
import { PLAIN_LINK } from '../../topologies/topology.ts';
import type { Shaper, ShaperSite } from './shaper.ts';

/** Our own program, nodes/delay-line/, carries every frame. It needs nothing of the kernel but packet sockets. */
export const delayLine: Shaper = {
  // It uses no tbf, but users' programs look for this name.
  name: 'tbf+delay-line',
  isAvailable: async () => true,
  async insert(site, nics) {
    await Promise.all(nics.map((nic) => tellLink(site, nic)));
  },
  reshape: tellLink,
};

async function tellLink(site: ShaperSite, { address, link = PLAIN_LINK }: Nic): Promise<void> {
  const program = await site.delayLine();
  await program.ask({ kind: 'reshape', reshape: { address, linkJson: JSON.stringify(link) } });
}
