import {
  dateAt,
  DAYS,
  formatDate,
  formatZone,
  isLocalDaylightSaving,
  type MailDate,
  MONTHS,
} from "../../message/date.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Machine } from "./machine.ts";

const DAY_MS = 86_400_000;

/** What MH shows for a date that it cannot read: in scan, `01/00`. */
const UNREADABLE: MailDate = {
  ...{ year: 0, month: 1, day: 0, hour: 0, minute: 0, second: 0, weekday: 6, hasWeekday: false },
  ...{ offset: 0, hasZone: false, isDaylightSaving: false, clock: -1 },
};

function number(read: (date: MailDate, machine: Machine) => number | boolean): FormatFunction {
  return {
    takes: "date",
    gives: "number",
    compile:
      ({ word }) =>
      (machine) =>
        Number(read(machine.date(word) ?? UNREADABLE, machine)),
  };
}

function string(read: (date: MailDate) => string | undefined): FormatFunction {
  return {
    takes: "date",
    gives: "string",
    compile:
      ({ word }) =>
      (machine) =>
        read(machine.date(word) ?? UNREADABLE) ?? "",
  };
}

function moveTo(offset: number | undefined): FormatFunction {
  return {
    takes: "date",
    gives: "nothing",
    compile:
      ({ word }) =>
      (machine) =>
        machine.setDate(word, dateAt((machine.date(word) ?? UNREADABLE).clock, offset)),
  };
}

/** Of a zone that is a bare number, MH takes the reader's own season to be the writer's. */
function isDaylightSaving(date: MailDate): boolean {
  return date.isDaylightSaving ?? isLocalDaylightSaving(date.clock);
}

/** So `+0000` in the reader's summer is an hour west with an hour added, and MH keeps the sign. */
function signed(format: (date: MailDate) => string): FormatFunction {
  return string((date) =>
    date.offset === 0 && isDaylightSaving(date) ? format(date).replace("+", "-") : format(date),
  );
}

function dayOfYear({ year, month, day }: MailDate): number {
  return day === 0 ? 0 : (Date.UTC(year, month - 1, day) - Date.UTC(year, 0)) / DAY_MS;
}

export const DATE_FUNCTIONS: FunctionTable = {
  sec: number(({ second }) => second),
  min: number(({ minute }) => minute),
  hour: number(({ hour }) => hour),
  mday: number(({ day }) => day),
  mon: number(({ month }) => month),
  year: number(({ year }) => year),
  wday: number(({ weekday }) => weekday),
  yday: number(dayOfYear),
  zone: number((date) => date.offset - (isDaylightSaving(date) ? 60 : 0)),
  dst: number(isDaylightSaving),
  sday: number(({ hasWeekday }) => hasWeekday),
  szone: number(({ hasZone }) => (hasZone ? 1 : -1)),
  clock: number(({ clock }) => clock),
  rclock: number(({ clock }, { now }) => Math.floor(now.getTime() / 1000) - clock),
  nodate: {
    takes: "date",
    gives: "number",
    compile:
      ({ word }) =>
      (machine) =>
        Number(!machine.isDate(word)),
  },

  day: string(({ weekday }) => DAYS[weekday]?.slice(0, 3)),
  weekday: string(({ weekday }) => DAYS[weekday]),
  month: string(({ month }) => MONTHS[month - 1]?.slice(0, 3)),
  lmonth: string(({ month }) => MONTHS[month - 1]),
  tzone: signed(formatZone),
  tws: signed(formatDate),
  pretty: signed(formatDate),

  date2local: moveTo(undefined),
  date2gmt: moveTo(0),
};
