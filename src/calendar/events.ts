/** A calendar's events, laid out by a format. */
import { chosenFormat, type FormChoice, readForm } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import { formatDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import {
  attendeeList,
  type Component,
  descriptionOf,
  isEntry,
  personOf,
  textOf,
} from "./calendars.ts";
import { eventTimes } from "./times.ts";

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
  const attendees = attendeeList(event);
  return new Map([
    ["organizer", event.getAllProperties("organizer").map(personOf)[0]],
    ["summary", textOf(event, "summary")],
    ["description", descriptionOf(event)],
    ["location", textOf(event, "location")],
    ["dtstart", start ? formatDate(start) : textOf(event, "dtstart")],
    ["dtend", end ? formatDate(end) : textOf(event, "dtend")],
    ["attendees", attendees && `Attendees: ${attendees}`],
  ]);
}
