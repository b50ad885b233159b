import { dateAt, DAYS, formatDate, formatZone, type MailDate, MONTHS } from "../../message/date.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Machine } from "./machine.ts";

const DAY_MS = 86_400_000;

function number(
  read: (date: MailDate, machine: Machine) => number | boolean,
  ifUnreadable = 0,
): FormatFunction {
  return {
    takes: "component",
    gives: "number",
    compile:
      ({ word }) =>
      (machine) => {
        const date = machine.date(word);
        return date ? Number(read(date, machine)) : ifUnreadable;
      },
  };
}

function string(read: (date: MailDate) => string | undefined): FormatFunction {
  return {
    takes: "component",
    gives: "string",
    compile:
      ({ word }) =>
      (machine) => {
        const date = machine.date(word);
        return (date && read(date)) ?? "";
      },
  };
}

function moveTo(offset: number | undefined): FormatFunction {
  return {
    takes: "component",
    gives: "nothing",
    compile:
      ({ word }) =>
      (machine) => {
        const date = machine.date(word);
        if (date) machine.setDate(word, dateAt(date.clock, offset));
      },
  };
}

export const DATE_FUNCTIONS: FunctionTable = {
  sec: number(({ second }) => second),
  min: number(({ minute }) => minute),
  hour: number(({ hour }) => hour),
  mday: number(({ day }) => day),
  mon: number(({ month }) => month),
  year: number(({ year }) => year),
  wday: number(({ weekday }) => weekday),
  yday: number(
    ({ year, month, day }) => (Date.UTC(year, month - 1, day) - Date.UTC(year, 0)) / DAY_MS,
  ),
  zone: number(({ offset, isDaylightSaving }) => offset - (isDaylightSaving ? 60 : 0)),
  dst: number(({ isDaylightSaving }) => isDaylightSaving),
  sday: number(({ hasWeekday }) => hasWeekday, -1),
  szone: number(({ hasZone }) => hasZone, -1),
  clock: number(({ clock }) => clock),
  rclock: number(({ clock }, { mh }) => Math.floor(mh.now().getTime() / 1000) - clock),
  nodate: number(() => 0, 1),

  day: string(({ weekday }) => DAYS[weekday]?.slice(0, 3)),
  weekday: string(({ weekday }) => DAYS[weekday]),
  month: string(({ month }) => MONTHS[month - 1]?.slice(0, 3)),
  lmonth: string(({ month }) => MONTHS[month - 1]),
  tzone: string(formatZone),
  tws: string(formatDate),
  pretty: string(formatDate),

  date2local: moveTo(undefined),
  date2gmt: moveTo(0),
};
