/** The times of an event, by the time zones that its calendar defines. Clocks count seconds. */
import { dateAt, formatDate, type MailDate } from "../message/date.ts";
import {
  type Component,
  componentsOf,
  parameterOf,
  propertiesOf,
  type Property,
  valueOf,
} from "./syntax.ts";

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEKDAYS = ["SU", "MO", "TU", "WE", "TH", "FR", "SA"];
const SECONDS_IN: Record<string, number> = { W: 7 * DAY, D: DAY, H: HOUR, M: MINUTE, S: 1 };

type Warn = (message: string) => void;

/** The start and end as a Date field would have them. One that cannot be read stays as written. */
export function eventTimes(
  calendar: Component,
  event: Component,
  warn: Warn,
): { start?: string; end?: string } {
  const shown = (property: Property | undefined, later = 0): string | undefined => {
    const date = property && dateOf(calendar, property, later, warn);
    return date ? formatDate(date) : property?.value;
  };
  const [start] = propertiesOf(event, "DTSTART");
  const [end] = propertiesOf(event, "DTEND");
  const isAllDay = /^\d{8}$/.test(start?.value ?? "");
  const duration = durationOf(valueOf(event, "DURATION") ?? "") || (isAllDay ? DAY - 1 : 0);
  return {
    start: shown(start),
    end: end ? shown(end) : shown(start, duration),
  };
}

function dateOf(
  calendar: Component,
  property: Property,
  later: number,
  warn: Warn,
): MailDate | undefined {
  const wall = wallClock(property.value);
  if (wall === undefined) return undefined;
  if (/z$/i.test(property.value)) return dateAt(wall + later);
  const id = parameterOf(property, "TZID")?.replaceAll('"', "");
  if (id !== undefined) {
    const zone = componentsOf(calendar, "VTIMEZONE").find(
      (known) => valueOf(known, "TZID")?.replaceAll("\\", "") === id,
    );
    const offset = zone ? offsetIn(zone, wall, warn) : offsetInKnownZone(id, wall);
    if (offset !== undefined) return dateAt(wall - offset + later);
    warn(`did not find VTIMEZONE section for ${id}`);
  }
  return { ...dateAt(wall + later, 0), hasZone: false };
}

/** `20240705T090000`, taken as if it were in UTC. */
function wallClock(text: string): number | undefined {
  const match = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d))?/i.exec(text);
  if (!match) return undefined;
  const [, year, month, day, hour = 0, minute = 0, second = 0] = match;
  const midnight = Date.UTC(Number(year), Number(month) - 1, Number(day)) / 1000;
  return midnight + Number(hour) * HOUR + Number(minute) * MINUTE + Number(second);
}

function durationOf(text: string): number {
  return Array.from(text.matchAll(/(\d{1,6})([WDHMS])/g)).reduce(
    (sum, [, count, unit = ""]) => sum + Number(count) * (SECONDS_IN[unit] ?? 0),
    0,
  );
}

/** The offset of the observance that began most recently. */
function offsetIn(zone: Component, wall: number, warn: Warn): number | undefined {
  const observances = ["STANDARD", "DAYLIGHT"].flatMap((name) => componentsOf(zone, name));
  const [latest] = observances
    .flatMap((observance) => onsets(observance, wall, warn).map((onset) => ({ observance, onset })))
    .filter(({ onset }) => onset <= wall)
    .sort((a, b) => b.onset - a.onset);
  const observance = latest?.observance ?? observances[0];
  return observance && secondsOf(valueOf(observance, latest ? "TZOFFSETTO" : "TZOFFSETFROM") ?? "");
}

function secondsOf(offset: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-]?)(\d\d):?(\d\d)/.exec(offset) ?? [];
  const seconds = Number(hours) * HOUR + Number(minutes) * MINUTE;
  return sign === "-" ? -seconds : seconds;
}

/** When an observance begins: at its listed dates, and by its rule in the two years up to `wall`. */
function onsets(observance: Component, wall: number, warn: Warn): number[] {
  const first = wallClock(valueOf(observance, "DTSTART") ?? "") ?? 0;
  const listed = propertiesOf(observance, "RDATE").flatMap(({ value }) =>
    value.split(",").flatMap((text) => wallClock(text) ?? []),
  );
  const rule = valueOf(observance, "RRULE")?.toUpperCase();
  if (rule === undefined) return [first, ...listed];

  const clause = (name: string): string | undefined =>
    new RegExp(`(?:^|;)${name}=([^;]*)`).exec(rule)?.[1];
  if (clause("FREQ") !== "YEARLY" || (clause("INTERVAL") ?? "1") !== "1") {
    warn(`Unsupported RRULE format: ${rule}, assume local timezone, continuing...`);
    return [];
  }
  const until = wallClock(clause("UNTIL") ?? "") ?? Infinity;
  const { year } = dateAt(Math.min(wall, until), 0);
  const start = dateAt(first, 0);
  const month = Number(clause("BYMONTH") ?? start.month);
  const timeOfDay = start.hour * HOUR + start.minute * MINUTE;
  const byDay = clause("BYDAY");
  const monthDay = parseInt(clause("BYMONTHDAY") ?? (byDay ? "1" : String(start.day)));
  const ruled = [year - 1, year].map((each) => dayIn(each, month, monthDay, byDay) + timeOfDay);
  // UNTIL is in UTC and an onset is local, so it is given a day's grace.
  return [first, ...listed, ...ruled.filter((onset) => onset >= first && onset <= until + DAY)];
}

/** Midnight on the day that `byDay` names: `2SU` counts on from `monthDay`, `-1SU` from the end. */
function dayIn(year: number, month: number, monthDay: number, byDay?: string): number {
  const count = parseInt(byDay ?? "") || 1;
  const from = (count < 0 ? Date.UTC(year, month) : Date.UTC(year, month - 1, monthDay)) / 1000;
  if (byDay === undefined) return from;
  const ahead = (WEEKDAYS.indexOf(byDay.slice(-2)) - dateAt(from, 0).weekday + 7) % 7;
  return from + (ahead + 7 * (count < 0 ? count : count - 1)) * DAY;
}

/** Some senders name a zone such as Europe/Paris and do not define it. */
function offsetInKnownZone(timeZone: string, wall: number): number | undefined {
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    const offsetAt = (clock: number): number =>
      secondsOf(format.format(clock * 1000).replace(/.*GMT/, ""));
    return offsetAt(wall - offsetAt(wall));
  } catch {
    return undefined;
  }
}
