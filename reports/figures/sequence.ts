import { countOf, formatNumber } from '../../common/numbers.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { mechanismOf } from '../../topologies/parts/mechanisms.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import type { Topology } from '../../topologies/topology.ts';
import { type Markup, markup } from '../pages/markup.ts';
import type { Sequence } from '../results.ts';

/** In pixels. */
const TIMES_WIDTH = 130;
const COLUMN = 260;
const ROW = 24;
const TOP = 58;
const BOX_WIDTH = 96;
const BOX_HEIGHT = 28;
const ARROW = 8;

/** A connection's packets as a sequence diagram, with words that explain it. */
export function sequenceDiagram({ steps, clientPort, leftOut }: Sequence, topology: Topology): Markup {
  const hosts = [...new Set(steps.flatMap(({ from, to }) => [from, to]))];
  const xOf = (host: string): number => TIMES_WIDTH + COLUMN * hosts.indexOf(host);
  const yOf = (row: number): number => TOP + ROW * (row + (leftOut && row >= leftOut.after ? 1 : 0));
  const [width, height] = [xOf(hosts.at(-1)!) + BOX_WIDTH, yOf(steps.length)];

  const lifelines = hosts.map(
    (
      host,
    ) => markup`<line class="life" x1="${xOf(host)}" y1="${BOX_HEIGHT}" x2="${xOf(host)}" y2="${height}"/>
      <rect x="${xOf(host) - BOX_WIDTH / 2}" y="1" width="${BOX_WIDTH}" height="${BOX_HEIGHT}" rx="5"/>
      <text x="${xOf(host)}" y="${BOX_HEIGHT / 2 + 5}">${host}</text>`,
  );
  const arrows = steps.map(({ ms, from, to, network, label }, row) => {
    const [fromX, toX, y] = [xOf(from), xOf(to), yOf(row)];
    const way = Math.sign(toX - fromX);
    return markup`<g class="${network}"><text class="time" x="${TIMES_WIDTH - BOX_WIDTH / 2}" y="${y + 4}">${formatNumber(ms, 2)} ms</text>
      <line x1="${fromX}" y1="${y}" x2="${toX - way * ARROW}" y2="${y}"/><path d="M${toX} ${y}l${-way * ARROW} -4v8z"/>
      <text x="${fromX + (way * COLUMN) / 2}" y="${y - 5}">${label}</text></g>\n`;
  });
  const gap =
    leftOut &&
    markup`<text x="${TIMES_WIDTH + COLUMN / 2}" y="${yOf(leftOut.after) - ROW}">… ${countOf(leftOut.count, 'more packet')} …</text>`;
  const title = titleOf(steps, topology);
  return markup`<h3>${title}</h3>
<p>From the run's own packets, with the times at which they passed a switch. Solid arrows are on the external network, and dashed ones on the internal.
${transportOf(topology).isSan && 'What nodes send over the SAN is in no packet, so it is not drawn.'}
${topology.workload?.protocol === 'http/1.1' && 'Between nodes, only the first request is followed.'}
To find it in Wireshark: <code>tcp.port == ${clientPort}</code></p>
<svg class="diagram sequence" viewBox="0 0 ${width} ${height}" width="${width}" role="img" aria-label="${title}">${lifelines}${arrows}${gap}</svg>`;
}

function titleOf(steps: Sequence['steps'], topology: Topology): string {
  const [{ from: client, to: acceptor }] = steps;
  if (steps.some(({ from, to }) => to === client && from !== acceptor)) return 'One handed-off connection';
  const isRelayed =
    !mechanismOf(topology).movesConnection &&
    (hasFrontend(topology) || steps.some(({ network }) => network === 'internal'));
  return isRelayed ? 'One relayed connection' : 'One connection';
}
