import { midnightOf, timeOfDay } from '../../hydro/time/calendar.ts';

export type DateOrder = 'dmy' | 'mdy';

/** A date as written. If `isOpen`, its day and month are a guess and may be the other way round. */
export interface WrittenDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly isOpen: boolean;
  readonly hasShortYear: boolean;
  /** How many characters of the cell it takes. */
  readonly length: number;
}

/** What follows a date. `elapsed` is NaN if no clock shows it, and undefined if there is none. */
export interface WrittenTime {
  readonly elapsed: number | undefined;
  readonly zone: string | undefined;
}

// English, German, French, Spanish, Portuguese, Italian and Dutch, without their accents.
const MONTHS = [
  'january januar janner janvier enero janeiro gennaio januari',
  'february februar fevrier febrero fevereiro febbraio februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maio maggio mei',
  'june juni juin junio junho giugno',
  'july juli juillet julio julho luglio',
  'august aout agosto augustus',
  'september septembre septiembre setembro settembre',
  'october oktober octobre octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dezembro dicembre',
].map((names) => ` ${names}`);

/** The month that a name or its first three or more letters stand for, or NaN. */
export function monthOf(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  const start = ` ${text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()}`;
  const months = MONTHS.flatMap((names, i) => (names.includes(start) ? [i + 1] : []));
  return months.length === 1 && text.length >= 3 ? months[0] : NaN;
}

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d)(?![\d:])`;
const NAME = String.raw`(?<month>\p{L}{3,10})\.?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?`;

const FORMS = [
  String.raw`(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?|\p{L}{3,10})\k<mark>(?<day>\d\d?)(?!\d)`,
  String.raw`(?<day>\d\d?)(?<open>[-/]|\. ?)(?<month>\d\d?)\k<open>${YEAR}`,
  String.raw`${DAY}[-/ ]?${NAME},?[-/ ]?${YEAR}`,
  String.raw`${NAME}[-/ ]${DAY}(?:, ?|[-/ ])${YEAR}`,
  // Without marks, only the range tells a date from a station number or a volume.
  String.raw`(?<year>(?:1[89]|2[01])\d\d)(?<month>0[1-9]|1[0-2])(?<day>0[1-9]|[12]\d|3[01])(?=(?:\d{4}|\d{6})?(?![\d.,]))`,
].map((form) => new RegExp(`^${WEEKDAY}${form}`, 'iu'));

/** The date at the start of a cell, whether or not the calendar has it. */
export function findDate(cell: string): WrittenDate | undefined {
  for (const form of FORMS) {
    const match = form.exec(cell);
    if (!match?.groups) continue;
    const { year, month, day } = match.groups;
    const date = {
      year: year.length === 2 ? fullYear(Number(year)) : Number(year),
      month: monthOf(month),
      day: Number(day),
      isOpen: 'open' in match.groups,
      hasShortYear: year.length === 2,
      length: match[0].length,
    };
    if (!Number.isNaN(date.month)) return date;
  }
  return undefined;
}

/** The latest year with these last digits that is at most a year ahead. */
function fullYear(digits: number): number {
  const latest = new Date().getUTCFullYear() + 1;
  return latest - ((latest - digits) % 100);
}

/** NaN if the calendar has no such date. */
export function midnightOfDate(date: WrittenDate, order: DateOrder | undefined): number {
  const { year, month, day } = date;
  return date.isOpen && order === 'mdy'
    ? midnightOf(year, day, month)
    : midnightOf(year, month, day);
}

const TIME = new RegExp(
  String.raw`^(?:(?:[T_]|,?\s{0,9})` +
    String.raw`(?:(?<hour>\d\d?)(?:[:.h]|(?=\d\d(?:\d\d)?(?!\d)))(?<minute>\d\d)` +
    String.raw`(?:[:.]?(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?|(?<whole>\d\d?)(?=\s?[ap]\.?m))` +
    String.raw`(?:\s?(?<half>[ap])\.?\s?m\.?)?)?` +
    String.raw`(?:\s{0,9}(?<zone>(?:UTC|GMT)?[-+−]\d\d?(?::?\d\d)?|Z|UTC|ME[S]?Z|[A-Z]{1,3}T))?$`,
  'i',
);

/** Reads the rest of a cell after its date: a time of day, a zone, both or nothing. */
export function findTime(rest: string): WrittenTime | undefined {
  const groups: Partial<Record<string, string>> | undefined = TIME.exec(rest)?.groups;
  if (!groups) return undefined;
  const { whole, hour = whole, minute = 0, second = 0, fraction = '0', half, zone } = groups;
  // After a bare date, "-06" is more likely an hour than an offset.
  if (hour === undefined) return /^-\d+$/.test(rest) ? undefined : { elapsed: undefined, zone };
  const elapsed = timeOfDay(
    half ? hourOfHalfDay(Number(hour), half) : Number(hour),
    Number(minute),
    Number(second),
    Math.round(Number(`0.${fraction}`) * 1000),
  );
  return { elapsed, zone };
}

function hourOfHalfDay(hour: number, half: string): number {
  return hour > 12 ? NaN : (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
}

/** Whether a cell has the form of a date, with or without a time. */
export function isDate(cell: string): boolean {
  const date = findDate(cell);
  return date !== undefined && findTime(cell.slice(date.length)) !== undefined;
}

export function isTimeOfDay(cell: string): boolean {
  return /^\d\d?(:\d\d|\s?[ap]\.?m)/i.test(cell) && findTime(cell) !== undefined;
}
