import { InputError } from '../../common/errors.ts';
import { countOf, formatNumber } from '../../common/numbers.ts';
import { PER_SECOND } from '../../topologies/keys/units.ts';
import { quantityIn } from './quantity.ts';
import type { Command } from './session.ts';

const MOST_CONNECTIONS = 10_000;
const MOST_A_SECOND = 100_000;

export const stats: Command = {
  usage: '',
  help: "Shows the load's rates since it started, or since the last stats",
  mostWords: 0,
  run: async ({ load, console }) => (await load.report()).forEach(console.print),
};

export const load: Command = {
  usage: 'start [RATE|CONNECTIONS] | stop',
  help: 'Replays the workload from its start, as in: load start 200/s',
  mostWords: 2,
  words: () => ['start', 'stop'],
  async run({ load, console, cluster: { topology } }, [action, amount]) {
    if (action === 'stop' && amount === undefined)
      return (await load.stop()) ? undefined : console.tell('No load is running.');
    if (action !== 'start')
      throw new InputError(
        'Write load start, with a rate such as 200/s or a number of connections if you like; or load stop.',
      );
    if (amount === undefined && topology.workload!.seeksMaxRate)
      throw new InputError(
        'workload.rate is max, which only "batonnet run" searches for. Give a rate, as in: load start 200/s',
      );
    const connections = /^\d+$/.test(amount) ? Number(amount) : undefined;
    const requestsPerSecond =
      amount === undefined || connections !== undefined ? undefined : quantityIn(amount, PER_SECOND);
    if (
      connections === 0 ||
      connections! > MOST_CONNECTIONS ||
      requestsPerSecond === 0 ||
      requestsPerSecond! > MOST_A_SECOND
    )
      throw new InputError(
        `${amount} is out of range. Write 1 to ${formatNumber(MOST_CONNECTIONS)} connections, or up to ${formatNumber(MOST_A_SECOND)}/s.`,
      );
    await load.start({ connections, requestsPerSecond });
    const rate = requestsPerSecond ?? topology.workload!.requestsPerSecond;
    console.tell(
      `Load: ${load.isOpenLoop ? (rate ? `${rate} requests a second` : "at the log's own times") : countOf(connections ?? topology.clients.connections, 'connection')}.`,
    );
  },
};
