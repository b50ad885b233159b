/** Reads dates as fifty years of mailers have written them. Date.parse would accept `item 1`. */
import { dateAt, DAYS, type MailDate, MONTHS } from "./date.ts";

const LONGEST_DATE = 200;

/** Hours east of Greenwich. The daylight-saving form of each American zone is an hour more. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, bst: 1, met: 1, cet: 1, cest: 2, mest: 2, eet: 2, eest: 3 },
    ...{ jst: 9, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const MONTH = "(?<month>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
const DAY = "(?<day>\\d\\d?)";
const YEAR = "(?<year>\\d{2,4})(?![\\d:])";

/** The ways to write a day, tried in turn once the time has been taken out. */
const CALENDARS = [
  `${DAY}[ -]*${MONTH}(?:[ ,-]*${YEAR})?`,
  `${MONTH} *${DAY}(?!\\d)(?:[ ,]+${YEAR})?`,
  `(?<year>\\d{4})[-/](?<month>\\d\\d?)[-/]${DAY}`,
  `(?<month>\\d\\d?)/${DAY}/${YEAR}`,
  `${DAY}\\.(?<month>\\d\\d?)\\.${YEAR}`,
].map((pattern) => new RegExp(`(?<!\\d)${pattern}`));

const TIME = /(?<![\d+])(\d\d?):(\d\d?)(?::(\d\d?)(?:\.\d+)?)?(?: *([ap])\.?m\b\.?)?/;
const ZONE = /^ *(?:(?:gmt|utc?)? *([+-])(\d\d?):?(\d\d)\b|-?([a-z]{1,4})\b)/;
const WEEKDAY = /\b(sun|mon|tue|wed|thu|fri|sat)/;

/** Gives undefined if `text` names no day. With no zone it is local time; with no year, `now`'s. */
export function parseDate(text: string, now: Date): MailDate | undefined {
  const clean = text
    .slice(0, LONGEST_DATE)
    .toLowerCase()
    .replace(/\([^()]*\)|\s+/g, " ");
  const time = TIME.exec(clean);
  const afterTime = time ? clean.slice(time.index + time[0].length) : "";
  const zone = readZone(afterTime);
  const rest = time ? `${clean.slice(0, time.index)} ${afterTime.slice(zone?.length)}` : clean;

  const calendar = readCalendar(rest, now);
  if (!calendar) return undefined;
  const { year, month, day } = calendar;
  const [, hours = "0", minutes = "0", seconds = "0", half] = time ?? [];
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const [minute, second] = [Number(minutes), Number(seconds)];
  if (month > 12 || month < 1 || day > 31 || day < 1 || hour > 24 || minute > 59) return undefined;

  const shown = Date.UTC(year, month - 1, day, hour, minute, second) / 1000;
  const local = (): number => new Date(year, month - 1, day, hour, minute, second).getTime() / 1000;
  const clock = zone ? shown - zone.offset * 60 : local();
  const weekday = indexOfName(DAYS, WEEKDAY.exec(rest)?.[1]);
  const date = dateAt(clock, zone?.offset);
  return {
    ...date,
    weekday: weekday < 0 ? date.weekday : weekday,
    hasWeekday: weekday >= 0,
    hasZone: zone !== undefined,
    isDaylightSaving: zone?.isDaylightSaving ?? date.isDaylightSaving,
  };
}

function readZone(
  text: string,
): { offset: number; isDaylightSaving: boolean; length: number } | undefined {
  const [{ length } = "", sign, hours, minutes, name = ""] = ZONE.exec(text) ?? [];
  if (sign) {
    const offset = Number(hours) * 60 + Number(minutes);
    return { offset: sign === "-" ? 0 - offset : offset, isDaylightSaving: false, length };
  }
  const known = ZONES.get(name);
  if (known === undefined) return undefined;
  return { offset: known * 60, isDaylightSaving: name.endsWith("dt"), length };
}

function readCalendar(
  text: string,
  now: Date,
): { year: number; month: number; day: number } | undefined {
  for (const pattern of CALENDARS) {
    const { year, month, day } = pattern.exec(text)?.groups ?? {};
    if (month === undefined) continue;
    return {
      year: year === undefined ? now.getFullYear() : fullYear(Number(year)),
      month: Number(month) || indexOfName(MONTHS, month) + 1,
      day: Number(day),
    };
  }
  return undefined;
}

/** Two digits as POSIX reads them; three as programs wrote them that counted from 1900. */
function fullYear(year: number): number {
  if (year < 69) return year + 2000;
  return year < 1000 ? year + 1900 : year;
}

function indexOfName(names: readonly string[], start: string | undefined): number {
  return start ? names.findIndex((name) => name.toLowerCase().startsWith(start)) : -1;
}
