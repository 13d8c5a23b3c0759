import type { TimeFormat } from '../specs.ts';
import { parseTime, type WrittenTime } from './dates.ts';

const DAY_SECONDS = 86_400;
const MICROSECONDS: Partial<Record<TimeFormat, number>> = {
  seconds: 1e6,
  milliseconds: 1e3,
  microseconds: 1,
  nanoseconds: 1e-3,
  spreadsheet: DAY_SECONDS * 1e6,
};
export const TIME_FORMATS = ['day-first', 'month-first', ...Object.keys(MICROSECONDS)] as TimeFormat[];

/** A spreadsheet rounds a long number to a few digits and an exponent, and that is no time any more. */
const NUMBER = /^\d+(?:[.,]\d+)?$|^\d\.\d{9,}e\+?\d+$/i;
const COMPACT_DATE = /^(19|20)\d\d[01]\d[0-3]\d{7}$/;
/** A spreadsheet's numbers for the days from 1990 to 2064. */
const FIRST_SPREADSHEET_DAY = 32_874;
const LAST_SPREADSHEET_DAY = 60_000;
const SAY_WHICH = 'Say which with --time-format or workload.timeFormat';

/**
 * Reads the times of one log's lines, in their order. Only the gaps between them matter, so something that is
 * not clear, such as a zone's name, counts only if it changes.
 */
export class Clock {
  /** Why the gaps may be wrong, and what to do. */
  ambiguity: string | undefined;
  lacksSeconds = false;
  /** Whether the user's format has decided anything. */
  usedFormat = false;
  /** The unit of numbers, if the log names one. */
  namedUnitUs: number | undefined;
  private latest = { text: '', timeUs: NaN };
  private hasRead = false;
  /** Whether the day or the month is first, once a date has shown it. */
  private order: TimeFormat | undefined;
  /** Until then, dates are read with the day first. These are the first two. */
  private readonly undecided = new Set<string>();
  private first: WrittenTime | undefined;
  private timeOfDay = { days: 0, second: 0 };

  constructor(private readonly format?: TimeFormat) {}

  /** In microseconds. NaN if it is no time. */
  read(time: string | number): number {
    if (typeof time === 'number') return Math.round(time * 1e6);
    if (time !== this.latest.text) {
      const isNumber = NUMBER.test(time) && !COMPACT_DATE.test(time);
      const timeUs = Math.round(isNumber ? this.readNumber(time) : this.readDate(time));
      this.latest = { text: time, timeUs: Number.isSafeInteger(timeUs) ? timeUs : NaN };
      this.hasRead = true;
    }
    return this.latest.timeUs;
  }

  /** Call it after the last line. */
  finish(): void {
    const [one, other] = this.undecided;
    if (this.order === 'month-first' ? one !== undefined : this.order === undefined && other !== undefined)
      this.ambiguity ??= `the date ${one} could have the day or the month first. ${SAY_WHICH}: day-first or month-first`;
  }

  private readNumber(text: string): number {
    const value = Number(text.replace(',', '.'));
    const unit = this.format && MICROSECONDS[this.format];
    if (unit) {
      this.usedFormat = true;
      return value * unit;
    }
    if (this.namedUnitUs) return value * this.namedUnitUs;
    if (!this.hasRead && value > FIRST_SPREADSHEET_DAY && value < LAST_SPREADSHEET_DAY && /[.,]/.test(text))
      this.ambiguity ??= `the time ${text} could be in seconds, or in a spreadsheet's days. ${SAY_WHICH}: seconds or spreadsheet`;
    // A time since 1970 shows its unit by its length.
    return value * (value < 1e11 ? 1e6 : value < 1e14 ? 1e3 : value < 1e17 ? 1 : 1e-3);
  }

  private readDate(text: string): number {
    const time = parseTime(text);
    if (time === undefined) return NaN;
    const { year = 2001, secondOfDay, offsetMinutes = 0 } = time;
    let { month = 1, day = 1 } = time;
    if (time.maySwap && this.isMonthFirst(time)) [month, day] = [day, month];
    if (month < 1 || month > 12 || day < 1 || day > 31) return NaN;

    const first = (this.first ??= time);
    this.lacksSeconds ||= !time.hasSeconds;
    if (time.zone !== first.zone && (time.offsetMinutes === undefined || first.offsetMinutes === undefined))
      this.ambiguity ??= `the zone changes from "${first.zone.toUpperCase()}" to "${time.zone.toUpperCase()}". Write zones as offsets, such as +0100`;
    if (time.year === undefined && time.month !== first.month)
      this.ambiguity ??= `"${text}" has no year, so the length of a month is not known. Add the year`;
    const days = time.day === undefined ? this.daysPassed(secondOfDay) : 0;
    return 1e3 * Date.UTC(year, month - 1, day + days) + 1e6 * (secondOfDay - 60 * offsetMinutes);
  }

  private isMonthFirst({ day = 0, month = 0, year }: WrittenTime): boolean {
    if (this.format === 'day-first' || this.format === 'month-first') {
      this.usedFormat = true;
      return this.format === 'month-first';
    }
    if (day > 12 !== month > 12) this.order ??= day > 12 ? 'day-first' : 'month-first';
    if (this.order === undefined && this.undecided.size < 2) this.undecided.add(`${day}/${month}/${year}`);
    return this.order === 'month-first';
  }

  /** With no date, midnight shows only as a jump. */
  private daysPassed(second: number): number {
    const { days, second: before } = this.timeOfDay;
    const isLate = this.hasRead && second - before > DAY_SECONDS - 3600;
    this.timeOfDay = { days: days + (before - second > DAY_SECONDS / 2 ? 1 : isLate ? -1 : 0), second };
    return this.timeOfDay.days;
  }
}
