/** A date as its writer's clock showed it, and the instant that it stands for. */
import { localOffset } from "../system/time-zone.ts";

export const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
export const MONTHS = [
  ...["January", "February", "March", "April", "May", "June"],
  ...["July", "August", "September", "October", "November", "December"],
];

export interface MailDate {
  year: number;
  /** From 1. */
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** Sunday is 0. It is the day that was written, if one was, even where that is wrong. */
  weekday: number;
  hasWeekday: boolean;
  /** Minutes east of Greenwich, daylight saving included. */
  offset: number;
  hasZone: boolean;
  /** Undefined where the zone is a bare number, which does not say. */
  isDaylightSaving: boolean | undefined;
  /** Seconds since 1970. */
  clock: number;
}

/** An instant as a clock at `offset` shows it; by default, as the local clock does. */
export function dateAt(clock: number, offset?: number): MailDate {
  const shownOffset = offset ?? localOffset(clock);
  const shown = new Date((clock + shownOffset * 60) * 1000);
  return {
    year: shown.getUTCFullYear(),
    month: shown.getUTCMonth() + 1,
    day: shown.getUTCDate(),
    hour: shown.getUTCHours(),
    minute: shown.getUTCMinutes(),
    second: shown.getUTCSeconds(),
    weekday: shown.getUTCDay(),
    hasWeekday: true,
    offset: shownOffset,
    hasZone: true,
    isDaylightSaving: offset === undefined && isLocalDaylightSaving(clock),
    clock,
  };
}

export function localDate(time: Date): MailDate {
  return dateAt(Math.floor(time.getTime() / 1000));
}

export function isLocalDaylightSaving(clock: number): boolean {
  const year = new Date(clock * 1000).getUTCFullYear();
  // One of January and July is winter, in either hemisphere.
  const standard = Math.min(...[0, 6].map((month) => localOffset(Date.UTC(year, month) / 1000)));
  return localOffset(clock) > standard;
}

/** As RFC 5322 has it: `Mon, 01 Jul 2024 10:00:00 +0000`. */
export function formatDate(date: MailDate): string {
  const weekday = date.hasWeekday ? `${DAYS[date.weekday]?.slice(0, 3) ?? ""}, ` : "";
  const day = `${twoDigits(date.day)} ${MONTHS[date.month - 1]?.slice(0, 3) ?? ""}`;
  const time = [date.hour, date.minute, date.second].map(twoDigits).join(":");
  const zone = date.hasZone ? ` ${formatZone(date)}` : "";
  return `${weekday}${day} ${twoDigits(date.year)} ${time}${zone}`;
}

export function formatZone({ offset }: MailDate): string {
  const minutes = Math.abs(offset);
  return `${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(minutes / 60))}${twoDigits(minutes % 60)}`;
}

function twoDigits(number: number): string {
  return String(number).padStart(2, "0");
}
