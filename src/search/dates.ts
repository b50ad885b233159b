/** The dates that `-after` and `-before` take. */
import { parseDate } from "../message/date-parser.ts";
import { dateAt, DAYS, formatDate, localDate, type MailDate } from "../message/date.ts";
import { localOffset } from "../system/time-zone.ts";

const DAY_MS = 24 * 60 * 60 * 1000;
const NAMED_DAYS = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));

/** Gives undefined if `text` is no date. A named day is a whole number of 24 hours from now. */
export function parseDateLimit(text: string, now: Date): MailDate | undefined {
  const days = daysFromNow(text.toLowerCase(), now);
  if (days !== undefined) {
    const time = new Date(now.getTime() + days * DAY_MS);
    return Number.isNaN(time.getTime()) ? undefined : localDate(time);
  }

  const [, today = "", timeOfDay = ""] = /, (.*) (\S+) \S+$/.exec(formatDate(localDate(now))) ?? [];
  // As in nmh, `5 Jul 2024` takes the present time of day, but `Jul 5 2024` means midnight.
  const lacksTime = /^(?:[a-z]+,? +)?\d\d? +[a-z]+ +\d+ *$/i.test(text);
  const date =
    parseDate(lacksTime ? `${text} ${timeOfDay}` : text, now) ??
    (/^ *\d\d?:\d\d/.test(text) ? parseDate(`${today} ${text}`, now) : undefined);
  return date && !date.hasZone ? inLocalTime(date) : date;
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
