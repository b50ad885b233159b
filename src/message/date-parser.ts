/** Reads dates as fifty years of mailers have written them. Date.parse would accept `item 1`. */
import { DAYS, type MailDate, MONTHS } from "./date.ts";

const LONGEST_DATE = 200;

const MONTH_NUMBERS = new Map(MONTHS.map((name, index) => [name.slice(0, 3), index + 1]));
const DAY_NUMBERS = new Map(DAYS.map((name, index) => [name.slice(0, 3), index]));

/** Hours east of Greenwich. Names with several common meanings, such as IST, count as no zone. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, nst: -3.5, ast: -4, adt: -3, est: -5, edt: -4 },
    ...{ cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, hst: -10, hdt: -9 },
    ...{
      ndt: -2.5,
      akst: -9,
      akdt: -8,
      brt: -3,
      brst: -2,
      art: -3,
      wat: 1,
      cat: 2,
      sast: 2,
      eat: 3,
    },
    ...{ wet: 0, west: 1, bst: 1, cet: 1, cest: 2, met: 1, mest: 2, mez: 1, mesz: 2, eet: 2 },
    ...{ eest: 3, msk: 3, msd: 4, idt: 3, pkt: 5, npt: 5.75, ict: 7, wib: 7, hkt: 8, sgt: 8 },
    ...{ myt: 8, pht: 8, jst: 9, kst: 9, awst: 8, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11 },
    ...{ nzst: 12, nzdt: 13 },
  }),
);

const SUMMER_ZONE = /dt$|^(?:[wcme]est|mesz|bst|brst|msd)$/;

/** The form that RFC 5322 asks for, which nearly all mail has. */
const STANDARD =
  /^ *(?:([A-Z][a-z]{2}), +)?(\d\d?) ([A-Z][a-z]{2}) (\d{4}) (\d\d):(\d\d):(\d\d) ([+-]\d{4})\b/;

const MONTH = "(?<month>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
const DAY = "(?<day>\\d\\d?)";
const YEAR = "(?<year>\\d{2,4})(?![\\d:])";

/** The ways to write a day, tried in turn once the time has been taken out. */
const CALENDARS = [
  `${DAY}[ -]*${MONTH}(?:[ ,-]*${YEAR})?`,
  `\\b${MONTH} *${DAY}(?!\\d)(?:[ ,]+${YEAR})?`,
  `(?<year>\\d{4})[-/](?<month>\\d\\d?)[-/]${DAY}`,
  `(?<month>\\d\\d?)[-/]${DAY}[-/]${YEAR}`,
  `${DAY}\\.(?<month>\\d\\d?)\\.${YEAR}`,
].map((pattern) => new RegExp(`(?<!\\d)${pattern}`));

const TIME = /(?<![\d+])(\d\d?):(\d\d?)(?::(\d\d?)(?:\.\d+)?)?(?: *([ap])\.?m\b\.?)?/;
/** RFC 733 ran the digits together, as in `31 Mar 83 0123 PST`. */
const OLD_TIME = /(?<=[a-z][ -]\d{2,4} )(\d\d)(\d\d)(\d\d)?\b/;
const ZONE =
  /^(?: +\d{4}(?= +[+a-z-]))? *(?:(?:gmt|utc?)? *\+?([+-])(\d\d?):?(\d\d)?\b|[(-]?([a-z]{1,4})\b( +dst\b)?)/;
const WEEKDAY = /\b(sun|mon|tue|wed|thu|fri|sat)/;

type Calendar = Pick<MailDate, "year" | "month" | "day">;

/** What a date says, before it is checked. */
interface Written extends Calendar, Pick<MailDate, "hour" | "minute" | "second"> {
  weekday: number | undefined;
  offset: number | undefined;
  isDaylightSaving?: boolean;
}

/** Gives undefined if `text` names no day. With no zone it is UTC; with no year, in `now`'s. */
export function parseDate(text: string, now: Date): MailDate | undefined {
  const written = readStandard(text) ?? readAnyForm(text, now);
  if (!written) return undefined;
  const { year, month, day, hour, minute, second, weekday, offset } = written;
  if (month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  // `24:00` ends a day, and C allows for two leap seconds.
  if (hour > 24 || minute > 59 || second > 61) return undefined;

  const midnight = Date.UTC(year, month - 1, day) / 1000;
  return {
    year,
    month,
    day,
    hour,
    minute,
    second,
    weekday: weekday ?? new Date(midnight * 1000).getUTCDay(),
    hasWeekday: weekday !== undefined,
    offset: offset ?? 0,
    hasZone: offset !== undefined,
    isDaylightSaving: offset === undefined ? false : written.isDaylightSaving,
    clock: midnight + (hour * 60 + minute - (offset ?? 0)) * 60 + second,
  };
}

function readStandard(text: string): Written | undefined {
  const match = STANDARD.exec(text);
  const month = MONTH_NUMBERS.get(match?.[3] ?? "");
  if (!match || month === undefined) return undefined;
  const zone = Number(match[8]);
  return {
    weekday: DAY_NUMBERS.get(match[1] ?? ""),
    day: Number(match[2]),
    month,
    year: fullYear(Number(match[4])),
    hour: Number(match[5]),
    minute: Number(match[6]),
    second: Number(match[7]),
    // `-0000` is 0, not JavaScript's negative zero.
    offset: Math.trunc(zone / 100) * 60 + (zone % 100) || 0,
  };
}

function readAnyForm(text: string, now: Date): Written | undefined {
  // Comments go, but for one that may be the name of a zone.
  const clean = text
    .slice(0, LONGEST_DATE)
    .toLowerCase()
    .replace(/\((?![a-z]{2,4}\))[^()]*\)|\s+/g, " ");
  const time = TIME.exec(clean) ?? OLD_TIME.exec(clean);
  const afterTime = time ? clean.slice(time.index + time[0].length) : "";
  const zone = readZone(afterTime);
  // In ctime's form the year follows the time, and the zone stands on either side of it.
  const rest = time ? `${clean.slice(0, time.index)} ${/ \d{4}\b/.exec(afterTime)?.[0] ?? ""}` : "";

  const calendar = readCalendar(rest, now) ?? readCalendar(time ? afterTime : clean, now);
  const [, hours = "0", minutes = "0", seconds = "0", half] = time ?? [];
  const hour = Number(hours);
  return (
    calendar && {
      ...calendar,
      ...zone,
      hour: half && hour <= 12 ? (hour % 12) + (half === "p" ? 12 : 0) : hour,
      minute: Number(minutes),
      second: Number(seconds),
      weekday: DAY_NUMBERS.get(capitalised(WEEKDAY.exec(clean)?.[1] ?? "")),
    }
  );
}

function readZone(text: string): Pick<Written, "offset" | "isDaylightSaving"> {
  const [, sign, hours, minutes = "0", name = "", dst] = ZONE.exec(text) ?? [];
  if (sign) {
    const offset = Number(hours) * 60 + Number(minutes);
    return { offset: sign === "-" ? 0 - offset : offset };
  }
  const known = ZONES.get(name);
  // As in `MET DST`.
  if (known !== undefined && dst) return { offset: (known + 1) * 60, isDaylightSaving: true };
  return { offset: known && known * 60, isDaylightSaving: SUMMER_ZONE.test(name) };
}

function readCalendar(text: string, now: Date): Calendar | undefined {
  for (const pattern of CALENDARS) {
    const { year, month, day } = pattern.exec(text)?.groups ?? {};
    if (month === undefined) continue;
    return {
      year: year === undefined ? now.getFullYear() : fullYear(Number(year)),
      month: MONTH_NUMBERS.get(capitalised(month)) ?? Number(month),
      day: Number(day),
    };
  }
  return undefined;
}

/** Two digits are a year since 1970; three come from programs that counted from 1900. */
function fullYear(year: number): number {
  if (year < 70) return year + 2000;
  return year < 1000 ? year + 1900 : year;
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
