/** A calendar's events, laid out by a format. */
import { harmless } from "../format/display.ts";
import { chosenFormat, type FormChoice, readForm } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import { dateAt, formatDate, type MailDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { library } from "../system/libraries.ts";
import { addressOf, type Component, isEntry, type Property, textOf } from "./calendars.ts";
import { offsetIn, wallClock } from "./zones.ts";

const LAST_SECOND_OF_DAY = 86_399;
const MOST_ATTENDEES = 20;

export function describeEvents(
  mh: Mh,
  calendars: readonly Component[],
  choice: FormChoice | undefined,
): string {
  const format = compileFormat(mh, chosenFormat(mh, choice) ?? readForm(mh, "mhical.24hour"));
  const describe = (calendar: Component, event: Component, isFirst: boolean): string => {
    const components = componentsFor(mh, calendar, event);
    if (isFirst) components.set("method", textOf(calendar, "method"));
    return withLineEnd(format({ component: (name) => components.get(name) }, Infinity));
  };
  return calendars
    .map((calendar) =>
      calendar
        .getAllSubcomponents()
        .filter(isEntry)
        .map((event, index) => describe(calendar, event, index === 0))
        .join("\n"),
    )
    .join("");
}

function componentsFor(
  mh: Mh,
  calendar: Component,
  event: Component,
): Map<string, string | undefined> {
  const { start, end } = eventTimes(mh, calendar, event);
  const description = textOf(event, "description");
  return new Map([
    ["organizer", event.getAllProperties("organizer").map(personOf)[0]],
    ["summary", textOf(event, "summary")],
    ["description", /^(\n|reminder)$/i.test(description ?? "") ? undefined : description],
    ["location", textOf(event, "location")],
    ["dtstart", start ? formatDate(start) : textOf(event, "dtstart")],
    ["dtend", end ? formatDate(end) : textOf(event, "dtend")],
    ["attendees", attendeeList(event.getAllProperties("attendee").map(personOf))],
  ]);
}

function eventTimes(
  mh: Mh,
  calendar: Component,
  event: Component,
): { start?: MailDate; end?: MailDate } {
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
  const isAllDay = event.getFirstProperty("dtstart")?.type === "date";
  const length =
    (duration instanceof Duration && duration.toSeconds()) || (isAllDay ? LAST_SECOND_OF_DAY : 0);
  return {
    start: dateOf("dtstart"),
    end: event.hasProperty("dtend") ? dateOf("dtend") : dateOf("dtstart", length),
  };
}

function personOf(property: Property): string {
  return (property.getParameter("cn") as string | undefined) ?? addressOf(property);
}

function attendeeList(people: readonly string[]): string | undefined {
  if (people.length === 0) return undefined;
  const rest = people.length > MOST_ATTENDEES ? `, and ${people.length - MOST_ATTENDEES} more` : "";
  return `Attendees: ${people.slice(0, MOST_ATTENDEES).join(", ")}${rest}`;
}
