/**
 * The local time zone, found as the C library finds it. Node knows zones only by name, and gets a
 * file such as `TZ=:/etc/localtime` or a rule such as `TZ=IST-5:30` wrong.
 */
import { ignoringSystemErrors } from "./errors.ts";
import { below, readFile, stat } from "./files.ts";

const HOUR = 3600;
const DAY = 24 * HOUR;
/** The length of each header of a zone file. */
const HEADER = 44;

/** A POSIX `TZ`: `std offset [dst [offset] [,start[/time],end[/time]]]`. */
interface Rule {
  /** Seconds east of Greenwich. */
  standard: number;
  summer: { offset: number; start: string; end: string };
}

/** Gives the seconds east of Greenwich at `clock`, which is in seconds since 1970. */
type Zone = (clock: number) => number;

let local: Zone | undefined;

/** The minutes east of Greenwich at `clock`. */
export function localOffset(clock: number): number {
  local ??= findZone(process.env) ?? ((at) => -60 * new Date(at * 1000).getTimezoneOffset());
  return Math.round(local(clock) / 60) || 0;
}

/** Gives nothing for a name on a system that has no zone files, where Node may still know it. */
export function findZone({ TZ = "/etc/localtime", TZDIR }: NodeJS.ProcessEnv): Zone | undefined {
  const name = TZ.replace(/^:/, "") || "UTC0";
  const path = below(TZDIR || "/usr/share/zoneinfo", name);
  const zone = ignoringSystemErrors(() =>
    stat(path)?.isFile() ? parseFile(readFile(path)) : undefined,
  );
  return zone ?? parseRule(name);
}

/** The 64-bit half of a TZif file (RFC 8536): the changes up to some year, then a rule. */
function parseFile(file: Buffer): Zone | undefined {
  const header = file.indexOf("TZif", HEADER);
  if (file.indexOf("TZif") !== 0 || header < 0 || file.length < header + HEADER) return undefined;
  const count = file.readUInt32BE(header + 32);
  const times = header + HEADER;
  const types = times + 9 * count;
  if (file.length < types + 6 * file.readUInt32BE(header + 36) + 1) return undefined;
  const footer = file.toString("latin1", file.lastIndexOf("\n", -2) + 1, file.length - 1);
  let rule: Zone | undefined;
  const timeAt = (at: number): number => file.readInt32BE(at) * 2 ** 32 + file.readUInt32BE(at + 4);
  return (clock) => {
    let passed = count;
    while (passed > 0 && timeAt(times + 8 * (passed - 1)) > clock) passed--;
    // A rule with no dates only repeats the last change.
    const ruled = passed === count && footer.includes(",") && (rule ??= parseRule(footer));
    if (ruled) return ruled(clock);
    const type = passed === 0 ? 0 : file.readUInt8(times + 8 * count + passed - 1);
    return file.readInt32BE(types + 6 * type);
  };
}

function parseRule(text: string): Zone | undefined {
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
  if (summer === undefined) return () => standard;
  return (clock) => offsetBy({ standard, summer: { offset, start, end } }, clock);
}

function offsetBy({ standard, summer }: Rule, clock: number): number {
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
