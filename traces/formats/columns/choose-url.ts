import type { Choice } from './choice.ts';
import { type Column, MOST } from './column.ts';
import { hasSite, isPattern, isQuery, isRequestLine, isUrl } from './values.ts';

/** With so many rows for one URL, it is worth asking even if their sizes agree. */
const MANY_ROWS = 100;
/** Among more columns than this, a plain "id" is as likely to number the rows as the objects. */
export const FEW_COLUMNS = 3;

const hasQuery = (url: string): boolean => url.includes('?');

export function chooseUrl(choice: Choice): void {
  const { taken, columns } = choice;
  // Scanners send much that is no request line, so a few are enough.
  const mayHoldRequests = (column: Column): boolean => column.isEmpty || column.shareOf(isRequestLine) > 0;
  taken.request = choice.namedFor('request').find(mayHoldRequests);

  const named = choice.namedFor('url');
  const urls = choice.candidatesFor('url').filter((column) => column.holds(isUrl));
  const namedUrls = urls.filter((column) => named.includes(column));
  if (taken.request?.isEmpty === false) {
    taken.url = namedUrls[0];
    return;
  }

  // A cache's trace has ids in place of URLs.
  const byNameAlone = [
    ...named.filter((column) => column.namedAs('url').isWhole || column.name.isOfObject),
    ...columns.filter(({ name }) => name.plain === 'id' && columns.length <= FEW_COLUMNS),
    ...named.filter((column) => column.isEmpty && column.namedAs('url').grade === 'usual'),
  ];
  const varying = [...namedUrls, ...byNameAlone.filter(isId), ...urls].find((column) => column.varies);
  const url = (taken.url = varying ?? [...namedUrls, ...byNameAlone, ...urls].at(0));
  if (url && ![...named, ...byNameAlone].includes(url) && !url.holds(isRequestLine))
    choice.doubtTaken('url', url, 'the URL');
}

/** A path that is no URL is that of a log file, and "request" may be a request's own number. */
function isId(column: Column): boolean {
  return !column.filled[0]?.startsWith('/') && column.namedAs('request').grade !== 'usual';
}

export function chooseQuery(choice: Choice): void {
  const { request, url = request! } = choice.taken;
  const fits = (column: Column): boolean =>
    column.namedAs('query').grade === 'usual' ? !column.isEmpty : column.holds(isQuery);
  choice.taken.query = choice.bestFor('query', fits);
  if (choice.taken.query !== undefined || (request ?? url).shareOf(hasQuery) > 0) return;
  for (const column of choice.candidatesFor('query')) {
    // A query need not have the form a=b, so a name that hints at one is enough for a doubt.
    if (column.namedAs('query').grade === 'hint' || column.holds(isQuery))
      choice.doubtUnused('query', column, "the URL's query", { column, usual: '' });
  }
}

/** Once the query and the site are known, looks for a column that tells more targets apart. */
export function reconsiderUrl(choice: Choice): void {
  const { taken } = choice;
  const others = (): Column[] => choice.candidatesFor('url').filter((column) => column.holds(isUrl));
  if (taken.request && taken.url && isFuller(taken.url, taken.request, choice)) {
    // The request line is read first, but then only its method is wanted.
    if (taken.method) taken.request = undefined;
    else choice.doubtUnused('url', taken.url, 'the whole URL');
  }
  for (const other of others()) if (!taken.request && isFuller(other, taken.url!, choice)) taken.url = other;
  doubtUrl(choice, others());
}

/** `others` are the unused columns that hold URLs. */
function doubtUrl(choice: Choice, others: Column[]): void {
  const { request, query, site, size } = choice.taken;
  const url = request?.isEmpty === false ? request : (choice.taken.url ?? request!);
  const holdsUrls = url === request || url.isEmpty || url.holds(isUrl);
  const targetOf = (value: string, row: number): string[] =>
    value === '' ? [] : [`${value} ${query?.values[row]} ${site?.values[row]}`];
  const targets = new Set(url.values.flatMap(targetOf)).size;
  const isNamed = (column: Column): boolean => column.namedAs('url').grade !== 'silent';
  // An id may be the request's own, so then any column of URLs is a rival.
  const rival = others.find((column) =>
    holdsUrls ? isNamed(column) && column.distinct.size > targets : isNamed(column) || column.varies,
  );
  const rows = url.filled.length;
  const doubt = (fault: string): void =>
    void choice.doubts.push({
      role: 'url',
      text: `has its URL read from ${choice.label(url)}, which ${fault}`,
      remedies: [choice.pair('url', url), 'url=NAME'],
    });

  // A file keeps its size, so the column that sizes follow more closely is the likelier one.
  if (rival && url !== request && size && size.steadinessBy(rival) >= size.steadinessBy(url)) {
    choice.taken.url = rival;
    choice.doubtUnused('url', url, 'the URL');
  } else if (rival) choice.doubtUnused('url', rival, 'the URL');
  else if (targets === 1 && rows > 2 && (size?.varies || rows >= MANY_ROWS))
    doubt('never varies in its first rows');
  else if (url.shareOf(isPattern) >= 1 - MOST) doubt('holds patterns of URLs, each of which stands for many');
  else if (!holdsUrls && !isId(url)) doubt('holds no URLs');
}

/** Whether it has the other's paths, and with them a query or a site that no column gives. */
function isFuller(column: Column, other: Column, choice: Choice): boolean {
  const adds = (has: (url: string) => boolean): boolean =>
    column.shareOf(has) > 0 && !other.filled.some((value) => has(pathIn(value)));
  const lacks = (role: 'query' | 'site'): boolean => choice.isOpen(role) && choice.taken[role] === undefined;
  if (!(lacks('query') && adds(hasQuery)) && !(lacks('site') && adds(hasSite))) return false;
  const isSame = other.values.map(
    (value, row) => value !== '' && column.values[row]?.includes(pathIn(value)),
  );
  return isSame.filter(Boolean).length >= MOST * other.filled.length;
}

function pathIn(value: string): string {
  return isRequestLine(value) ? value.split(/ +/)[1] : value;
}
