/** The local time zone. Node knows zones by name, but takes a rule such as `TZ=IST-5:30` for UTC. */

const HOUR = 3600;
const DAY = 24 * HOUR;

/** A POSIX `TZ`: `std offset [dst [offset] [,start[/time],end[/time]]]`. */
interface Rule {
  /** Seconds east of Greenwich. */
  standard: number;
  summer?: { offset: number; start: string; end: string };
}

let known: { rule: Rule | undefined } | undefined;

/** The minutes east of Greenwich at `clock`, which is in seconds since 1970. */
export function localOffset(clock: number): number {
  known ??= { rule: parseRule(process.env.TZ) };
  if (known.rule) return Math.round(offsetBy(known.rule, clock) / 60);
  return 0 - Math.round(new Date(clock * 1000).getTimezoneOffset());
}

export function parseRule(text = ""): Rule | undefined {
  // These four are also the names of zones, which know their history.
  if (!/\d/.test(text) || /^(EST5EDT|CST6CDT|MST7MDT|PST8PDT)$/.test(text)) return undefined;
  const name = "(?:[A-Za-z]{3,}|<[-+\\w]+>)";
  const time = "[-+]?\\d+(?::\\d+){0,2}";
  const change = `(?:M\\d+\\.\\d\\.\\d|J?\\d+)(?:/${time})?`;
  const syntax = new RegExp(
    `^${name}(${time})(?:(${name})(${time})?(?:,(${change}),(${change}))?)?$`,
  );
  // With no dates, the C library takes those of the United States.
  const [, west, summer, summerWest, start = "M3.2.0", end = "M11.1.0"] = syntax.exec(text) ?? [];
  if (west === undefined) return undefined;
  const standard = 0 - seconds(west);
  const offset = summerWest === undefined ? standard + HOUR : 0 - seconds(summerWest);
  return { standard, summer: summer === undefined ? undefined : { offset, start, end } };
}

/** In seconds east of Greenwich. */
export function offsetBy({ standard, summer }: Rule, clock: number): number {
  if (!summer) return standard;
  const year = new Date((clock + standard) * 1000).getUTCFullYear();
  const start = wallClock(summer.start, year) - standard;
  const end = wallClock(summer.end, year) - summer.offset;
  const isSummer = start < end ? clock >= start && clock < end : clock >= start || clock < end;
  return isSummer ? summer.offset : standard;
}

function wallClock(change: string, year: number): number {
  const [day = "", time = "2"] = change.split("/");
  return midnightOf(day, year) + seconds(time);
}

/** `M3.5.0` is March's last Sunday; `J60` is 1 March in any year; `59` counts from 0. */
function midnightOf(day: string, year: number): number {
  const [first = 0, week = 0, weekday = 0] = day.replace(/^[MJ]/, "").split(".").map(Number);
  const at = (month: number, date: number): number => Date.UTC(year, month - 1, date) / 1000;
  if (day.startsWith("J")) return first < 60 ? at(1, first) : at(3, first - 59);
  if (!day.startsWith("M")) return at(1, first + 1);

  const daysToWeekday = (weekday - new Date(at(first, 1) * 1000).getUTCDay() + 7) % 7;
  const midnight = at(first, 1 + daysToWeekday + 7 * (week - 1));
  return midnight < at(first + 1, 1) ? midnight : midnight - 7 * DAY;
}

function seconds(time: string): number {
  const [hours = 0, minutes = 0, rest = 0] = time.replace(/^[-+]/, "").split(":").map(Number);
  return (time.startsWith("-") ? -1 : 1) * (hours * HOUR + minutes * 60 + rest);
}
