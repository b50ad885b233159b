/** A calendar's events, laid out by a format. */
import { harmless } from "../format/display.ts";
import { chosenFormat, type FormChoice, readForm } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import type { Mh } from "../profile/mh.ts";
import {
  addressOf,
  type Component,
  entriesOf,
  parameterOf,
  propertiesOf,
  type Property,
  valueOf,
} from "./syntax.ts";
import { eventTimes } from "./times.ts";

const MOST_ATTENDEES = 20;

export function describeEvents(
  mh: Mh,
  calendars: readonly Component[],
  choice: FormChoice | undefined,
): string {
  const format = compileFormat(mh, chosenFormat(mh, choice) ?? readForm(mh, "mhical.24hour"));
  const describe = (calendar: Component, event: Component, isFirst: boolean): string => {
    const components = componentsFor(mh, calendar, event);
    if (isFirst) components.set("method", valueOf(calendar, "METHOD"));
    return withLineEnd(format({ component: (name) => components.get(name) }, Infinity));
  };
  return calendars
    .map((calendar) =>
      entriesOf(calendar)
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
  const { start, end } = eventTimes(calendar, event, (message) => mh.warn(harmless(message)));
  const description = valueOf(event, "DESCRIPTION");
  return new Map([
    ["organizer", propertiesOf(event, "ORGANIZER").map(personOf)[0]],
    ["summary", valueOf(event, "SUMMARY")],
    ["description", /^(\\n|reminder)$/i.test(description ?? "") ? undefined : description],
    ["location", valueOf(event, "LOCATION")],
    ["dtstart", start],
    ["dtend", end],
    ["attendees", attendeeList(propertiesOf(event, "ATTENDEE").map(personOf))],
  ]);
}

function personOf(property: Property): string {
  return parameterOf(property, "CN") ?? addressOf(property);
}

function attendeeList(people: readonly string[]): string | undefined {
  if (people.length === 0) return undefined;
  const rest = people.length > MOST_ATTENDEES ? `, and ${people.length - MOST_ATTENDEES} more` : "";
  return `Attendees: ${people.slice(0, MOST_ATTENDEES).join(", ")}${rest}`;
}
