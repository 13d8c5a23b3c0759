import type { Role } from '../../specs.ts';
import type { Choice } from '../columns/choice.ts';
import { chooseColumns } from '../columns/choose.ts';
import { Column, MOST } from '../columns/column.ts';
import { isAddress, isSiteName } from '../columns/values.ts';
import type { FileContext } from '../format.ts';
import { parseRequestLine, splitUrl } from '../request.ts';
import { whoIn } from './fields.ts';

// The client and the site, among the extra fields of a log like Apache's.

/** For columns that start with the request, the status and the size. */
const GIVEN = { url: 1, status: 2, size: 3, method: 'none', repeats: 'none', time: 'none', date: 'none' };
const GIVE_FORMAT = 'Say which is right, with --format or workload.format:';

/** Undefined if they are where the format's own rule finds them. */
export interface WhoPlaces {
  client?: number;
  site?: number;
  /** The site's field is a URL that has the site in it. */
  isSiteInUrl?: boolean;
}

/** `own` are the places of the request, the status and the size. `starts` has what stands before each line's time. */
export function whoAmong(
  columns: Map<number, Column>,
  own: number[],
  starts: string[],
  file: FileContext,
): WhoPlaces {
  const whos = starts.map(whoIn);
  const usualClients = new Column(
    'client',
    whos.map(({ client }) => client),
  );
  const [client, addresses] =
    [...columns].find(([place, column]) => place < own[0] && column.holds(isAddress)) ?? [];
  const isMisplaced =
    addresses &&
    !usualClients.holds(isAddress) &&
    (addresses.varies || !usualClients.varies || usualClients.holds(isSiteName));
  const usualSites = new Column('', isMisplaced ? [] : whos.map(({ site }) => site));
  if (usualSites.varies && usualSites.holds(isNumbered) && !file.options.format?.startsWith('vhost'))
    file.warn(
      `${described(usualSites, file)} that is taken for the site, but may name machines. ${GIVE_FORMAT} vhost if it is the site, and a format string if not.`,
    );
  // A user who names the format has said that the fields around its own do not matter.
  if (file.options.format !== undefined && own[2] === 2) return {};

  const clients = isMisplaced ? new Column('client', addresses.values) : usualClients;
  const requests = columns.get(own[0])!;
  // A referrer may be a site's name too. It is known by the agent that follows it.
  const referrer = columns.get(own[2] + 2)?.holds(isAgent) ? own[2] + 1 : NaN;
  const extras = [...columns]
    .filter(
      ([place, column]) =>
        ![...own, referrer].includes(place) && !(place < 0 && column.values[0] === clients.values[0]),
    )
    .map(([place, column]) => ({ place, column: sitesIn(column, requests) ?? column }));
  const all = [...own.map((place) => columns.get(place)!), clients, ...extras.map(({ column }) => column)];
  const choice = chooseColumns(all, usualSites.isEmpty ? GIVEN : { ...GIVEN, site: 'none' })!;
  warnOfDoubts(choice, requests, file);
  const site = extras.find(({ column }) => column === choice.taken.site);
  return {
    client: isMisplaced ? client : undefined,
    site: site?.place,
    isSiteInUrl: site && site.column !== columns.get(site.place),
  };
}

/** As Mozilla/5.0 or curl/8.5.0. */
function isAgent(text: string): boolean {
  return /^[\w -]+\/\d/.test(text);
}

/** As web1.example.com or 10.0.0.3:443. */
function isNumbered(name: string): boolean {
  return /^[^.:]*\d/.test(name) && !isSiteName(name);
}

/** The sites in a field that has each request's whole URL, or only its scheme and host. A referrer has neither. */
function sitesIn(column: Column, requests: Column): Column | undefined {
  const sites = column.values.map((value, row) => {
    const { site = '', path } = splitUrl(value) ?? {};
    const hasOnlyHost = path === '/' && !value.endsWith('/');
    return site !== '' && (hasOnlyHost || path === parseRequestLine(requests.values[row]).url) ? site : '';
  });
  return sites.filter(Boolean).length >= MOST * sites.length ? new Column('', sites) : undefined;
}

function warnOfDoubts({ taken, doubts }: Choice, requests: Column, file: FileContext): void {
  const watched = (role: Role): Column[] =>
    doubts.flatMap((doubt) => (doubt.role === role && doubt.watch?.column) || []);
  for (const column of watched('site').filter(({ varies }) => varies))
    file.warn(
      `${described(column, file)} that may be the site, and is ${column === taken.site ? '' : 'not '}taken for it. ` +
        `${GIVE_FORMAT} a format string with %v or $host if it is the site, and combined if not.`,
    );
  const hasQueries = requests.filled.some((request) => request.includes('?'));
  for (const column of [taken.query ?? [], watched('query')]
    .flat()
    .filter(({ isEmpty }) => !isEmpty && !hasQueries))
    file.warn(
      `${described(column, file)} that may be the URL's query, and is not read. ` +
        `${GIVE_FORMAT} a format string with %q or $args if it is the query, and combined if not.`,
    );
}

function described(column: Column, { name }: FileContext): string {
  return `${name} has a field (${column.examples})`;
}
