import { type Choice, onceItVaries } from './choice.ts';
import { type Column, MOST } from './column.ts';
import { hasSite, isAddress, isDomain, isSiteName, isWebName } from './values.ts';

// A host's name may be the site's, the client's, or that of the machine that wrote the log. So the two are chosen together.

/** These names are used for all three. */
const VAGUE = ['host', 'hostname', 'servername'];
/** A log seldom has more sites than this in its first rows, and seldom fewer clients. */
export const FEW_SITES = 20;

export function chooseClientAndSite(choice: Choice): void {
  const { taken } = choice;
  if (choice.isOpen('client'))
    taken.client = choice.bestFor('client', (column) => column.holds(isAddress) || isOfClients(column));
  if (choice.isOpen('site')) chooseSite(choice);
  // In Apache's own words, the host is the client.
  const host = choice.namedFor('site').find(({ name }) => name.plain === 'host');
  if (choice.isOpen('client') && taken.client === undefined && host) taken.client = host;
  else if (choice.isOpen('client') && choice.isOpen('site') && !taken.site && taken.client?.holds(isWebName))
    choice.doubts.push({
      role: 'site',
      text: `has its clients read from ${choice.label(taken.client)}, which holds what look like sites, such as ${taken.client.filled[0]}`,
      remedies: [choice.pair('site', taken.client), choice.pair('client', taken.client)],
      watch: onceItVaries(taken.client),
    });
}

/** Clients may be given by their names or numbers, but only in a column that is known to hold them. */
function isOfClients(column: Column): boolean {
  return column.namedAs('client').isWhole === true && column.varies && !column.holds(isSiteName);
}

function chooseSite(choice: Choice): void {
  const { taken } = choice;
  const rows = (taken.url ?? taken.request!).filled.length;
  const isUsual = (column: Column): boolean => column.namedAs('site').grade === 'usual';
  const isNamed = (column: Column): boolean => column.namedAs('site').grade !== 'silent';
  const isSurelyNamed = (column: Column): boolean =>
    isUsual(column) && !VAGUE.includes(column.namedAs('site').usual!);
  const isPlainlySites = (column: Column): boolean =>
    column.holds(isSiteName) && column.shareOf(isWebName) > 0;
  // Every request is for a site, so a column that is often empty is something else.
  const candidates = choice
    .candidatesFor('site')
    .filter((column) => isUsual(column) || (!column.isEmpty && column.filled.length >= MOST * rows));

  taken.site =
    candidates.find((column) => isSurelyNamed(column) && column.holds(isDomain)) ??
    candidates.find((column) => isNamed(column) && isPlainlySites(column)) ??
    candidates.find((column) => isSurelyNamed(column) && !column.isEmpty);
  if (taken.site || (taken.request ?? taken.url!).holds(hasSite)) return;

  const likely =
    candidates.find(isPlainlySites) ??
    candidates.find((column) => column.holds(isSiteName) && !isLikeClient(column, choice)) ??
    candidates.find(
      (column) =>
        isNamed(column) && taken.client && !column.holds(isMachine) && sharesFiles(column, choice) === false,
    );
  if (likely) {
    taken.site = likely;
    const couldBeMachines =
      likely.holds(isSubdomain) && !isPlainlySites(likely) && sharesFiles(likely, choice) === true;
    // A field that has no name, as in a Combined log, has none that could have said more.
    const isKnown = likely.name.text === '' || (isNamed(likely) && taken.client !== undefined);
    if (couldBeMachines || !isKnown || !likely.holds(isSiteName))
      choice.doubtTaken('site', likely, 'the site', onceItVaries(likely));
    return;
  }

  const isClient = (column: Column): boolean => column.name.plain === 'host' && taken.client === undefined;
  taken.site = candidates.find((column) => column.isEmpty && !isClient(column));
  for (const column of candidates) {
    const mayBeSites = column.holds(isDomain)
      ? column.distinct.size <= FEW_SITES || !isLikeClient(column, choice)
      : isUsual(column) && !column.isEmpty && !isClient(column) && sharesFiles(column, choice) !== true;
    if (mayBeSites) choice.doubtUnused('site', column, 'the site', onceItVaries(column));
  }
}

function isSubdomain(name: string): boolean {
  return name.split('.').length > 2;
}

/** As web1 or 10.0.0.7. */
function isMachine(name: string): boolean {
  return /\d/.test(name) && !isDomain(name);
}

/** It has one value for each client, or, with no clients to go by, very many values. */
function isLikeClient(column: Column, { taken: { client } }: Choice): boolean {
  if (client === undefined) return column.distinct.size > FEW_SITES;
  return (
    column.distinct.size >= Math.max(3, MOST * client.distinct.size) && !(column.steadinessBy(client) < 1)
  );
}

/**
 * Whether a URL has the same size under different values of the column, as it has on the machines of one site, and for its
 * clients. Undefined if no URL comes with two values.
 */
function sharesFiles(column: Column, choice: Choice): boolean | undefined {
  const { taken } = choice;
  const [url, size] = [taken.url ?? taken.request!, taken.objectSize ?? taken.size];
  const valuesOfUrl = new Map<string, Set<string>>();
  const valuesOfFile = new Map<string, Set<string>>();
  const shared = new Set<string>();
  for (const [row, value] of column.values.entries()) {
    const bytes = size?.values[row];
    if (value === '' || !bytes || !choice.isReplayed(row)) continue;
    const target = `${url.values[row]}`;
    valuesOfUrl.set(target, (valuesOfUrl.get(target) ?? new Set<string>()).add(value));
    const file = `${bytes} ${target}`;
    valuesOfFile.set(file, (valuesOfFile.get(file) ?? new Set<string>()).add(value));
    if (valuesOfFile.get(file)!.size > 1) shared.add(target);
  }
  const repeated = [...valuesOfUrl.values()].filter((values) => values.size > 1).length;
  return repeated === 0 ? undefined : shared.size >= MOST * repeated;
}
