/** When an event starts and ends. */
import { harmless } from "../format/display.ts";
import { dateAt, type MailDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { library } from "../system/libraries.ts";
import type { Component } from "./calendars.ts";
import { offsetIn, wallClock } from "./zones.ts";

const LAST_SECOND_OF_DAY = 86_399;

interface Times {
  start: MailDate | undefined;
  end: MailDate | undefined;
  isAllDay: boolean;
}

/** A time that has a zone is given as the local clock shows it. */
export function eventTimes(mh: Mh, calendar: Component, event: Component): Times {
  const { Duration, Time, Timezone } = library.ical();
  const warn = (message: string): void => mh.warn(harmless(message));
  const dateOf = (name: string, later = 0): MailDate | undefined => {
    const time = event.getFirstPropertyValue(name);
    if (!(time instanceof Time)) return undefined;
    const wall = wallClock(time);
    if (time.zone === Timezone.utcTimezone) return dateAt(wall + later);
    const id = event.getFirstProperty(name)?.getParameter("tzid") as string | undefined;
    const offset = id === undefined ? undefined : offsetIn(calendar, id, wall, warn);
    if (offset !== undefined) return dateAt(wall - offset + later);
    if (id !== undefined) warn(`did not find VTIMEZONE section for ${id}`);
    return { ...dateAt(wall + later, 0), hasZone: false };
  };
  const duration = event.getFirstPropertyValue("duration");
  const first = event.getFirstPropertyValue("dtstart");
  const isAllDay = first instanceof Time && first.isDate;
  const length =
    (duration instanceof Duration && duration.toSeconds()) || (isAllDay ? LAST_SECOND_OF_DAY : 0);
  return {
    start: dateOf("dtstart"),
    isAllDay,
    end: event.hasProperty("dtend") ? dateOf("dtend") : dateOf("dtstart", length),
  };
}
