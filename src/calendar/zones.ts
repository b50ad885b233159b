/**
 * The offset of a time zone, in seconds, at a wall clock: a local time counted as if it were UTC.
 * ical.js would expand each rule from its first year, often 1601, and never ends on some rules.
 */
import type Ical from "ical.js";
import { library } from "../system/libraries.ts";
import { type Component, textOf } from "./calendars.ts";

const DAY = 86_400;

export type Warn = (message: string) => void;

export function wallClock({ year, month, day, hour, minute, second }: Ical.Time): number {
  return Date.UTC(year, month - 1, day, hour, minute, second) / 1000;
}

export function offsetIn(
  calendar: Component,
  id: string,
  wall: number,
  warn: Warn,
): number | undefined {
  const zone = calendar.getAllSubcomponents("vtimezone").find((one) => textOf(one, "tzid") === id);
  if (!zone) return offsetInKnownZone(id, wall);
  const observances = zone.getAllSubcomponents();
  const [latest] = observances
    .flatMap((observance) => onsets(observance, wall, warn).map((onset) => ({ observance, onset })))
    .filter(({ onset }) => onset <= wall)
    .sort((a, b) => b.onset - a.onset);
  const observance = latest?.observance ?? observances[0];
  return observance && secondsOf(textOf(observance, latest ? "tzoffsetto" : "tzoffsetfrom"));
}

function secondsOf(offset = ""): number {
  const [, sign, hours = 0, minutes = 0] = /([+-]?)(\d\d):?(\d\d)/.exec(offset) ?? [];
  return (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}

/** When an observance begins: at its listed dates, and by its rule in the two years up to `wall`. */
function onsets(observance: Component, wall: number, warn: Warn): number[] {
  const { Recur, Time } = library.ical();
  const times = ["dtstart", "rdate"]
    .flatMap((name) => observance.getAllProperties(name))
    .flatMap((property) => property.getValues() as unknown[])
    .filter((value) => value instanceof Time);
  const [start = Time.epochTime] = times;
  const rule = observance.getFirstPropertyValue("rrule");
  if (rule === null) return [start, ...times].map(wallClock);
  if (!(rule instanceof Recur) || rule.freq !== "YEARLY" || rule.interval !== 1) {
    warn(`Unsupported RRULE format: ${rule.toString()}, assume local timezone, continuing...`);
    return [];
  }
  // UNTIL is in UTC and an onset is local, so it is given a day's grace.
  const until = rule.until ? wallClock(rule.until) + DAY : Infinity;
  const year = new Date(Math.min(wall, until) * 1000).getUTCFullYear();
  const ruled = [year - 1, year].flatMap((each) => occurrences(rule, start, each)).map(wallClock);
  return [...times.map(wallClock), ...ruled.filter((at) => at >= wallClock(start) && at <= until)];
}

function occurrences({ parts }: Ical.Recur, start: Ical.Time, year: number): Ical.Time[] {
  const { Recur, Time } = library.ical();
  const { BYMONTH: [month = start.month] = [], BYDAY, BYSETPOS } = parts;
  const { BYMONTHDAY = BYDAY ? undefined : [start.day] } = parts;
  const { hour, minute } = start;
  const days = Array.from({ length: Time.daysInMonth(month, year) }, (_, index) =>
    Time.fromData({ year, month, day: index + 1, hour, minute, isDate: false }),
  );
  const isOn = (day: Ical.Time, named: string): boolean =>
    day.isNthWeekDay(Recur.icalDayToNumericDay(named.slice(-2)), parseInt(named) || 0);
  const matching = chosen(days, BYMONTHDAY).filter(
    (day) => BYDAY?.some((named) => isOn(day, named)) ?? true,
  );
  return chosen(matching, BYSETPOS);
}

/** Places count from 1, or from the end if they are negative. */
function chosen<Item>(items: Item[], places: number[] | undefined): Item[] {
  return items.filter(
    (_, at) => places?.some((n) => n === at + 1 || n === at - items.length) ?? true,
  );
}

/** Some senders do not define their zone, and only name it: as Windows does, or as Europe/Paris. */
function offsetInKnownZone(id: string, wall: number): number | undefined {
  const { mapTimezones } = library.windowsZones().supplemental.windowsZones;
  const ofWindows = mapTimezones.find(
    ({ mapZone }) =>
      mapZone._other.toLowerCase() === id.toLowerCase() && mapZone._territory === "001",
  );
  // A registry may stand first, as in /mozilla.org/20050126_1/Europe/Paris.
  const timeZone =
    ofWindows?.mapZone._type ?? id.replace(/^\/(?:[^A-Z/][^/]*\/)*(?:Tzfile\/|Olson[^/]*\/)?/, "");
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    const offsetAt = (clock: number): number =>
      secondsOf(format.format(clock * 1000).replace(/.*GMT/, ""));
    return offsetAt(wall - offsetAt(wall));
  } catch {
    return undefined;
  }
}
