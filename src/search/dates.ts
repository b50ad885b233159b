/** The dates that `-after` and `-before` take. */
import { parseDate } from "../message/date-parser.ts";
import { dateAt, DAYS, formatDate, localDate, type MailDate } from "../message/date.ts";
import { localOffset } from "../system/time-zone.ts";

const DAY_MS = 24 * 60 * 60 * 1000;
const NAMED_DAYS = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));
const AGO = /^(\d+|an?)[ .]*(second|minute|hour|day|week|month|year)s?[ .]+ago$/;
const SECONDS_IN: Record<string, number> = {
  second: 1,
  minute: 60,
  hour: 3600,
  day: 86_400,
  week: 604_800,
};

/** Gives undefined if `text` is no date. A named day is a whole number of 24 hours from now. */
export function parseDateLimit(text: string, now: Date): MailDate | undefined {
  const days = daysFromNow(text.toLowerCase(), now);
  const time = days === undefined ? timeAgo(text, now) : new Date(now.getTime() + days * DAY_MS);
  if (time) return Number.isNaN(time.getTime()) ? undefined : localDate(time);

  const [, year, month = "1"] = /^(\d{4})(?:-(\d\d?))?$/.exec(text) ?? [];
  if (year) return parseDateLimit(`${year}-${month.padStart(2, "0")}-01`, now);

  const [, today = "", timeOfDay = ""] = /, (.*) (\S+) \S+$/.exec(formatDate(localDate(now))) ?? [];
  // As in nmh, `5 Jul 2024` takes the present time of day, but `Jul 5 2024` means midnight.
  const lacksTime = /^(?:[a-z]+,? +)?\d\d? +[a-z]+ +\d+ *$/i.test(text);
  const date =
    parseDate(lacksTime ? `${text} ${timeOfDay}` : text, now) ??
    (/^ *\d\d?:\d\d/.test(text) ? parseDate(`${today} ${text}`, now) : undefined);
  return date && !date.hasZone ? inLocalTime(date) : date;
}

/** `3 weeks ago`. A month before the 31st of March is the last of February. */
function timeAgo(text: string, now: Date): Date | undefined {
  const [, amount, unit = ""] = AGO.exec(text.trim().toLowerCase()) ?? [];
  if (amount === undefined) return undefined;
  const count = amount.startsWith("a") ? 1 : Number(amount);
  const seconds = SECONDS_IN[unit];
  if (seconds) return new Date(now.getTime() - count * seconds * 1000);

  const today = localDate(now);
  const month = today.month - count * (unit === "year" ? 12 : 1);
  const day = Math.min(today.day, new Date(Date.UTC(today.year, month, 0)).getUTCDate());
  return new Date(Number.isNaN(day) ? NaN : inLocalTime({ ...today, month, day }).clock * 1000);
}

function inLocalTime({ year, month, day, hour, minute, second, hasWeekday }: MailDate): MailDate {
  const shown = Date.UTC(year, month - 1, day, hour, minute, second) / 1000;
  // The offset depends on the instant, so the first guess at that is refined once.
  const guess = shown - localOffset(shown) * 60;
  return { ...dateAt(shown - localOffset(guess) * 60), hasWeekday };
}

function daysFromNow(word: string, now: Date): number | undefined {
  if (/^-\d+$/.test(word)) return Number(word);
  const weekday = DAYS.findIndex((name) => name.toLowerCase() === word);
  return weekday < 0 ? NAMED_DAYS.get(word) : -((localDate(now).weekday - weekday + 7) % 7);
}
