import { unescape } from 'node:querystring';
import { InputError } from '../../common/errors.ts';
import { formatBytes } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import { targetNamed } from '../../nodes/protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../../nodes/protocol/layout.ts';
import type { Whereabouts } from '../../nodes/protocol/messages.ts';
import { backendName, isOfService } from '../../topologies/hosts.ts';
import { urlOf, type Urls } from '../../traces/workload.ts';
import type { Command } from './session.ts';

export const where: Command = {
  usage: 'TARGET…',
  help: "Shows where a target is assigned and cached. Give a path, or a workload's file by its rank from 0",
  mostWords: Infinity,
  async run({ cluster, conditions, workload, console }, words) {
    const { sizes } = workload;
    const pathOf = (rank: string): string =>
      cluster.topology.workload?.urls && Number(rank) < sizes.length
        ? urlOf(workload as Urls, Number(rank)).path
        : TARGET_URL_PREFIX + rank;
    if (words.length === 0) throw new InputError('Name a target, as in: where 0 /index.html');
    const running = [...conditions.values()].filter(
      ({ host, isCrashed, isStopped }) => isOfService(host) && !isCrashed && !isStopped,
    );
    for (const word of words) {
      const path = /^\d+$/.test(word)
        ? pathOf(word)
        : word.replace(/^(http:\/\/[^/]*|cluster(?=\/))/, '') || '/';
      const target = targetNamed(path, TARGET_URL_PREFIX);
      if (!path.startsWith('/') || (path.startsWith(TARGET_URL_PREFIX) && target >= sizes.length))
        throw new InputError(
          `${word} is no target. Write a number from 0 to ${sizes.length - 1}, or a path that starts with /.`,
        );
      const ask = (name: string, asked: number): Promise<Whereabouts> =>
        cluster.nodes.get(name)!.askFor({ kind: 'locate', locate: asked });
      // A policy knows a target by its URL, and a server's memory by its file.
      const file = cluster.topology.origin
        ? target
        : targetNamed(unescape(path.replace(/\?.*/, '')).replace(/\/$/, '/index.html'), TARGET_URL_PREFIX);
      const answers = await Promise.all(
        running.map(async ({ host }) => ({
          name: host.name,
          ...(await ask(host.name, host.role === 'backend' ? file : target)),
        })),
      );
      const assigned = answers.find((answer) => answer.assigned)?.assigned?.map(backendName);
      const cached = answers.filter(({ isCached }) => isCached).map(({ name }) => name);
      const facts = [
        assigned && `assigned to ${listOf(assigned, 'and') || 'no node'}`,
        answers.some(({ isCached }) => isCached !== undefined)
          ? `cached on ${listOf(cached, 'and') || 'no node'}`
          : 'no cache is modelled',
      ];
      console.print(
        `${path}${target < sizes.length ? ` (${formatBytes(sizes[target])})` : ''}: ${facts.filter(Boolean).join('; ')}`,
      );
    }
  },
};
