// Takes a written date and time apart. It asks nothing of this machine's locale or time zone.

/** What is not written is undefined. */
export interface WrittenTime {
  year?: number;
  month?: number;
  day?: number;
  /** As in 02/03/2026: day and month may be the other way round. */
  maySwap: boolean;
  secondOfDay: number;
  hasSeconds: boolean;
  /** Its name or its offset. Empty if there is none. */
  zone: string;
  /** Undefined for a name that we do not know, or that several zones have. */
  offsetMinutes: number | undefined;
}

/** How their names start in the languages of western Europe. A ? stands for letters beyond ASCII. */
const MONTHS = [
  'jan|j\\?n|ene|gen',
  'fe[bv]|f\\?v',
  'ma[ar]|m\\?r|mr[tz]',
  'a[pvb]r',
  'ma[yigj]|mei',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|ao[u?]|ago',
  'se[pt]',
  'o[cktu]t',
  'nov',
  'de[cz]|d\\?c|dic',
].map((starts) => new RegExp(`^(${starts})`));

const ZONE_HOURS: Record<string, number> = {
  '': 0,
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  bst: 1,
  cet: 1,
  cest: 2,
  mez: 1,
  mesz: 2,
  eet: 2,
  eest: 3,
  msk: 3,
  jst: 9,
  kst: 9,
  aest: 10,
  aedt: 11,
  nzst: 12,
  nzdt: 13,
  // RFC 822's.
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|^[a-z?]{2,10}\.?, +/;
const DATES = [
  /^(?<year>\d{4})[-/. ?]+(?<month>\d{1,2}|[a-z?]{3,})[-/. ?]+(?<day>\d{1,2})\??/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)/,
  /^(?<day>\d{1,2})(?:st|nd|rd|th)?[-/. ]*(?<month>[a-z?]{3,})[-/., ]*(?<year>\d{4}|\d\d)/,
  /^(?<month>[a-z?]{3,})[-/. ]+(?<day>\d{1,2})(?:st|nd|rd|th)?(?:[-/, ]+(?<year>\d{4}))?/,
  /^(?<day>\d{1,2})\. ?(?<month>\d{1,2})\. ?(?<year>\d{4}|\d\d(?=[ :]))/,
  /^(?<day>\d{1,2})(?<maySwap>[-/])(?<month>\d{1,2})\k<maySwap>(?<year>\d{4}|(?<=\/)\d\d)/,
  // The EPA's log has only the day of the month, and a table may have only the time of day.
  /^(?<day>\d{1,2})(?=(?::\d\d){3}$)/,
  /^(?<nothing>)/,
];
const CLOCK = new RegExp(
  [
    String.raw`^[ t:_,@-]*(?:at )?(?<hour>\d{1,2})[:.]?(?<minute>\d\d)(?:[:.]?(?<second>\d\d)(?:[.,:](?<fraction>\d+))?)?`,
    String.raw`[ ?]?(?:(?<half>[ap])\.?m\.?)? *(?<zone>(?<name>[a-z]{1,5})?(?:(?<sign>[+-])(?<hours>\d\d?):?(?<minutes>\d\d)?)?)`,
    String.raw`(?: (?<lateYear>\d{4}))?(?: ?[[(].*| [a-z]+)?$`,
  ].join(''),
);
const LONGEST = 100;

/** Undefined if it is no time. */
export function parseTime(written: string): WrittenTime | undefined {
  if (written.length > LONGEST) return undefined;
  const text = written
    .replace(/[^ -~]+/g, '?')
    .toLowerCase()
    .replace(/^[ [']+|[ \]']+$/g, '')
    .replace(WEEKDAY, '');
  for (const pattern of DATES) {
    const date = pattern.exec(text);
    const clock = date && CLOCK.exec(text.slice(date[0].length));
    if (clock) return timeOf({ ...date.groups, ...clock.groups });
  }
  return undefined;
}

function timeOf(parts: Record<string, string | undefined>): WrittenTime | undefined {
  const { year = parts.lateYear, month, day, hour, minute, second, fraction = '', half } = parts;
  const { zone = '', name = '', sign, hours, minutes = 0 } = parts;
  const hourOfDay = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  if (hourOfDay > 24 || Number(minute) > 59 || Number(second) > 60) return undefined;
  const offset = (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes));
  return {
    year:
      year === undefined ? undefined : Number(year) + (year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900),
    month:
      month === undefined ? undefined : Number(month) || MONTHS.findIndex((start) => start.test(month)) + 1,
    day: day === undefined ? undefined : Number(day),
    maySwap: parts.maySwap !== undefined,
    secondOfDay: 3600 * hourOfDay + 60 * Number(minute) + Number(`${second ?? 0}.${fraction}`),
    hasSeconds: second !== undefined,
    zone,
    offsetMinutes: sign ? offset : Object.hasOwn(ZONE_HOURS, name) ? 60 * ZONE_HOURS[name] : undefined,
  };
}
