/** Turning a request for a meeting into a reply or a cancellation (RFC 5546). */
import { fail } from "../system/errors.ts";
import {
  addressOf,
  type Component,
  entriesOf,
  isCalled,
  propertiesOf,
  type Property,
  valueOf,
} from "./syntax.ts";

const REPLIES = { accept: "Accepted", decline: "Declined", tentative: "Tentative" };
type Reply = keyof typeof REPLIES;

interface Sender {
  product: string;
  now: Date;
}

export interface Attendee {
  isMe: (address: string) => boolean;
  /** For the line that is added if the request does not list us. */
  name: string;
  address: string;
}

export function replyNamed(word: string): Reply {
  const name = word.toLowerCase();
  if (name === "delegate") fail("Delegate replies are not supported");
  return Object.hasOwn(REPLIES, name) ? (name as Reply) : fail(`Unknown action: ${word}`);
}

export function turnIntoReply(
  calendar: Component,
  reply: Reply,
  me: Attendee,
  sender: Sender,
): void {
  const status = `PARTSTAT=${REPLIES[reply].toUpperCase()}`;
  for (const event of restamped(calendar, "REPLY", `${REPLIES[reply]}: `, sender)) {
    const [mine, another] = propertiesOf(event, "ATTENDEE").filter((line) =>
      me.isMe(addressOf(line)),
    );
    if (another) fail("Multiple attendees match your address, re-run with -attendee switch");
    event.items = event.items.filter((item) => item === mine || !isCalled(item, "ATTENDEE"));
    if (mine) {
      const kept = mine.parameters.filter((text) => !/^(RSVP=|ROLE=REQ-PARTICIPANT$)/i.test(text));
      const place = kept.findIndex((text) => /^PARTSTAT=/i.test(text));
      mine.parameters = place < 0 ? [...kept, status] : kept.with(place, status);
    } else {
      const name = /[,;:]/.test(me.name) ? `"${me.name}"` : me.name;
      const line = {
        name: "ATTENDEE",
        parameters: [status, `CN=${name}`],
        value: `MAILTO:${me.address}`,
      };
      event.items.splice(event.items.findIndex((item) => isCalled(item, "ORGANIZER")) + 1, 0, line);
    }
  }
}

export function turnIntoCancellation(calendar: Component, sender: Sender): void {
  for (const event of restamped(calendar, "CANCEL", "Cancelled:", sender)) {
    replace(event, "STATUS", () => "CANCELLED");
    replace(event, "SEQUENCE", (value) => String((parseInt(value) || 0) + 1));
  }
}

/** Makes the changes that both kinds of answer need, and gives the events. */
function restamped(
  calendar: Component,
  method: string,
  prefix: string,
  sender: Sender,
): Component[] {
  if (valueOf(calendar, "METHOD") === undefined) {
    calendar.items.unshift({ name: "METHOD", parameters: [], value: method });
  }
  replace(calendar, "METHOD", () => method);
  replace(calendar, "PRODID", () => sender.product);
  replace(calendar, "VERSION", () => "2.0");
  dropExtras(calendar);
  const events = entriesOf(calendar);
  for (const event of events) {
    replace(event, "SUMMARY", (value) => prefix + value);
    replace(event, "DTSTAMP", () => sender.now.toISOString().replace(/[-:]|\.\d+/g, ""));
  }
  return events;
}

function dropExtras(component: Component): void {
  const isExtra = (item: Property | Component): boolean =>
    /^(X-|VALARM$)/i.test(item.name) ||
    (isCalled(item, "DESCRIPTION") && "value" in item && /^(\\n)?$/i.test(item.value));
  component.items = component.items.filter((item) => !isExtra(item));
  for (const item of component.items) if ("items" in item) dropExtras(item);
}

function replace(component: Component, name: string, change: (value: string) => string): void {
  for (const property of propertiesOf(component, name)) property.value = change(property.value);
}
