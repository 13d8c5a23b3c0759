import type { LogOptions, Role } from '../../specs.ts';
import { Choice, onceItVaries } from './choice.ts';
import { chooseClientAndSite } from './choose-site.ts';
import { chooseSize } from './choose-size.ts';
import { chooseQuery, chooseUrl, reconsiderUrl } from './choose-url.ts';
import type { Column } from './column.ts';
import { LIKE_A_DURATION } from './duration.ts';
import { NAMED_ROLES } from './names.ts';
import {
  isDate,
  isDomain,
  isMethod,
  isQuery,
  isRequestLine,
  isSize,
  isStatus,
  isTime,
  isUrl,
  statusOf,
} from './values.ts';

// The one way in which columns get their roles, whatever the format. The user's word comes first. Then a column needs a
// name that allows the role, and values that fit it. Where another column would give other requests, there is a doubt.

/** Undefined if no column holds the URL, or one that the user has named is missing. */
export function chooseColumns(columns: Column[], given: LogOptions['columns'] = {}): Choice | undefined {
  const choice = new Choice(columns, new Set(Object.keys(given)));
  for (const [role, written] of Object.entries(given) as [Role, string | number][]) {
    if (written === 'none') continue;
    const column = typeof written === 'number' ? columns[written - 1] : columnNamed(written, columns);
    if (column === undefined) return undefined;
    choice.taken[role] = column;
  }
  if (choice.isOpen('url')) chooseUrl(choice);
  if ((choice.taken.url ?? choice.taken.request) === undefined) return undefined;
  if (choice.isOpen('method')) chooseMethod(choice);
  if (choice.isOpen('repeats')) chooseRepeats(choice);
  chooseTime(choice);
  if (choice.isOpen('status')) chooseStatus(choice);
  if (choice.isOpen('size')) chooseSize(choice);
  chooseClientAndSite(choice);
  if (choice.isOpen('query')) chooseQuery(choice);
  if (choice.isOpen('url')) reconsiderUrl(choice);
  return choice;
}

/** False if leaving the column out could not change the choice. */
export function mayMatter(column: Column, given: LogOptions['columns'] = {}): boolean {
  const { name } = column;
  const isGiven = (written: string | number): boolean =>
    typeof written === 'number' || name.is(written) || name.endsWith(written);
  return (
    NAMED_ROLES.some((role) => ['usual', 'hint'].includes(column.namedAs(role).grade)) ||
    [isUrl, isQuery, isMethod, isSize, isStatus, isDate, isDomain].some((test) => column.holds(test)) ||
    LIKE_A_DURATION.test(name.text) ||
    name.isOfObject ||
    Object.values(given).some(isGiven)
  );
}

export function columnNamed(written: string, columns: Column[]): Column | undefined {
  return columns.find(({ name }) => name.is(written)) ?? columns.find(({ name }) => name.endsWith(written));
}

/** Whether the URL's column gives the method too. */
export function hasRequestLines({ taken }: Choice): boolean {
  return taken.request !== undefined || taken.url!.holds(isRequestLine);
}

function chooseMethod(choice: Choice): void {
  const fits = (column: Column): boolean => column.holds(isMethod);
  const byValues = hasRequestLines(choice) ? undefined : choice.candidatesFor('method').find(fits);
  choice.taken.method = byValues ?? choice.bestFor('method', fits);
  if (choice.taken.method !== undefined || hasRequestLines(choice)) return;
  // Such as an operation that is given by its number.
  for (const column of choice.namedFor('method'))
    choice.doubtUnused('method', column, 'the method', onceItVaries(column));
}

function chooseStatus(choice: Choice): void {
  const fits = (column: Column): boolean =>
    column.holds(isStatus) && [...column.distinct].some((value) => statusOf(value) > 0);
  choice.taken.status = choice.bestFor('status', fits);
  if (choice.taken.status !== undefined) return;
  const hasOk = (column: Column): boolean => [...column.distinct].some((value) => statusOf(value) === 200);
  const likely = choice
    .candidatesFor('status')
    .find(
      (column) =>
        column.shareOf(isStatus) === 1 && hasOk(column) && !choice.namedFor('size').includes(column),
    );
  if (likely === undefined) return;
  choice.taken.status = likely;
  choice.doubtTaken('status', likely, 'the status');
}

function chooseRepeats(choice: Choice): void {
  // Some servers number their requests, and call that a count too.
  const isCounter = (column: Column): boolean =>
    column.namedAs('repeats').grade === 'hint' &&
    column.rises &&
    column.distinct.size === column.filled.length;
  const [column] = choice
    .namedFor('repeats')
    .filter((one) => one.isEmpty || (one.holds(isSize) && !isCounter(one)));
  if (column?.namedAs('repeats').grade === 'usual') choice.taken.repeats = column;
  else if (column)
    choice.doubtUnused('repeats', column, 'how many requests a row stands for', { column, usual: '1' });
}

/** A column named "time" may hold durations. Times are dates, or else they rise. */
function chooseTime(choice: Choice): void {
  if (choice.isOpen('date')) choice.taken.date = choice.namedFor('date')[0];
  const fits = (column: Column): boolean =>
    column.namedAs('time').grade === 'usual'
      ? column.holds(isTime) || column.rises
      : column.holds(isTime) && !choice.taken.date?.holds(isTime);
  const hasDates = (column: Column): boolean => !choice.taken.date && column.holds(isDate) && column.varies;
  if (choice.isOpen('time'))
    choice.taken.time = choice.bestFor('time', fits) ?? choice.candidatesFor('time').find(hasDates);
}
