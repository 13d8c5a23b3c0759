import { type Host, hostsOf } from '../../topologies/hosts.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import type { Topology } from '../../topologies/topology.ts';
import { describeLink } from '../pages/describe-hosts.ts';
import { type Markup, markup } from '../pages/markup.ts';

const SLOT = 124;
const BOX_WIDTH = 96;
const BOX_HEIGHT = 32;
/** From the top: clients, the external switch, the cluster, the internal switch. */
const CLIENTS_Y = 24;
const EXTERNAL_Y = 112;
const CLUSTER_Y = 200;
const INTERNAL_Y = 288;
/** Of more hosts in a row, only the first few and the last are drawn. */
const MOST_IN_A_ROW = 6;
const LINE_HEIGHT = 12;

/** The cluster as an SVG drawing. */
export function diagramOf(topology: Topology): Markup {
  const hosts = hostsOf(topology);
  const clients = shortened(hosts.filter(({ role }) => role === 'client'));
  const cluster = shortened(hosts.filter(({ role }) => role !== 'client'));
  const width = SLOT * Math.max(clients.length, cluster.length) + SLOT / 2;

  const row = (members: (Host | undefined)[], y: number): Markup[] =>
    members.map((host, index) => {
      const x = width / 2 + (index - (members.length - 1) / 2) * SLOT;
      if (host === undefined) return markup`<text x="${x}" y="${y + 4}">…</text>`;
      return markup`${cable(x, y, EXTERNAL_Y, describeLink(host.external.link))}
        ${host.internal && cable(x, y, INTERNAL_Y, describeLink(host.internal.link))}
        <rect class="${host.role}" x="${x - BOX_WIDTH / 2}" y="${y - BOX_HEIGHT / 2}" width="${BOX_WIDTH}" height="${BOX_HEIGHT}" rx="5"/>
        <text x="${x}" y="${y + 4}">${host.name}</text>`;
    });
  const bar = (name: string, y: number): Markup =>
    markup`<rect class="switch" x="8" y="${y - 10}" width="${width - 16}" height="20" rx="4"/>
      <text x="${width / 2}" y="${y + 4}">${name}</text>`;

  return markup`<svg class="diagram" viewBox="0 0 ${width} ${INTERNAL_Y + 16}" width="${width}" role="img" aria-label="The cluster's hosts and links">
    ${row(clients, CLIENTS_Y)}${row(cluster, CLUSTER_Y)}${bar('external switch', EXTERNAL_Y)}${bar(transportOf(topology).isSan ? 'SAN and internal switch' : 'internal switch', INTERNAL_Y)}</svg>`;
}

/** Undefined stands for the hosts that are left out. */
function shortened(hosts: Host[]): (Host | undefined)[] {
  return hosts.length <= MOST_IN_A_ROW
    ? hosts
    : [...hosts.slice(0, MOST_IN_A_ROW - 2), undefined, hosts.at(-1)];
}

function cable(x: number, fromY: number, toY: number, description: string): Markup {
  const lines = description.split(', ');
  const top = (fromY + toY) / 2 + 4 - ((lines.length - 1) * LINE_HEIGHT) / 2;
  return markup`<line x1="${x}" y1="${fromY}" x2="${x}" y2="${toY}"/>
    ${lines.map((line, index) => markup`<text class="link" x="${x + 5}" y="${top + index * LINE_HEIGHT}">${line}</text>`)}`;
}
