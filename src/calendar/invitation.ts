/** A calendar that came in a message: what it says, and the answer to mail back (RFC 6047). */
import { harmless } from "../format/display.ts";
import { isUtf8Label } from "../message/charsets.ts";
import { dateAt, formatDate, formatZone, type MailDate } from "../message/date.ts";
import { contentOf, type Part, suggestedName } from "../message/mime/part.ts";
import { convertedChunks } from "../message/mime/text.ts";
import type { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { describeError, fail } from "../system/errors.ts";
import { library } from "../system/libraries.ts";
import { toBytes } from "../system/text.ts";
import { cancellationOf, replyNamed, replyTo } from "./answers.ts";
import {
  addressOf,
  attendeeList,
  type Component,
  descriptionOf,
  isEntry,
  parseCalendars,
  personOf,
  requireProperty,
  textOf,
} from "./calendars.ts";
import { eventTimes } from "./times.ts";

const MOST_EVENTS = 10;
const HEADINGS = new Map([
  ["REQUEST", "Invitation"],
  ["CANCEL", "Cancelled"],
  ["REPLY", "Answer"],
  ["COUNTER", "Proposal"],
]);
/** A folded line holds 75 bytes, its leading space included, and splits no character. */
const FULL_LINE = /(?=.{75}).{1,74}(?![\x80-\xbf])/gs;

export interface Answer {
  /** The value of its Content-Type field. */
  contentType: string;
  /** In UTF-8, with CRLF line ends. */
  content: Buffer;
  /** The address that it must be sent to, which need not be the one that sent the invitation. */
  organizer: string;
  /** The name of the event. */
  summary: string;
}

/** Many send one calendar twice: as an alternative to the text, and as a file. */
export function invitationIn(message: MessageView): Part {
  const leavesOf = (part: Part): Part[] =>
    part.parts.length > 0 ? part.parts.flatMap(leavesOf) : [part];
  const parts = leavesOf(message.content);
  return (
    parts.find(({ type }) => type === "text/calendar") ??
    parts.find(
      (part) => part.type === "application/ics" || /\.ics$/i.test(suggestedName(part) ?? ""),
    ) ??
    fail("the message holds no invitation")
  );
}

function calendarsIn(part: Part): Component[] {
  const charset = part.contentType.parameters.get("charset") ?? "utf-8";
  const isAsSent = isUtf8Label(charset) || /ascii/i.test(charset);
  return parseCalendars(
    Buffer.concat([...(isAsSent ? contentOf(part) : convertedChunks(part, "utf-8"))]),
  );
}

/**
 * Lines that are safe on a terminal, with times by the local clock. The description is left out
 * unless it is asked for, because the text of the message mostly repeats it.
 */
export function summarizeInvitation(mh: Mh, part: Part, withDescription = false): string[] {
  let calendars: Component[];
  try {
    calendars = calendarsIn(part);
  } catch (error) {
    return [`The calendar cannot be read: ${describeError(error)}`];
  }
  const events = calendars.flatMap((calendar) => calendar.getAllSubcomponents().filter(isEntry));
  const lines = events.slice(0, MOST_EVENTS).flatMap((event) => {
    const description = withDescription ? descriptionOf(event) : undefined;
    return ["", ...factsOf(mh, event), ...(description ? ["", ...description.split("\n")] : [])];
  });
  if (events.length > MOST_EVENTS) lines.push("", `and ${events.length - MOST_EVENTS} more events`);
  return lines.slice(1).map(harmless);
}

function factsOf(mh: Mh, event: Component): string[] {
  const method = textOf(event.parent, "method")?.toUpperCase() ?? "";
  const answers = event.getAllProperties("attendee").map((attendee) => {
    const status = attendee.getParameter("partstat") as string | undefined;
    return `${personOf(attendee)} (${status?.toLowerCase() ?? "no answer"})`;
  });
  return Object.entries({
    [HEADINGS.get(method) ?? "Event"]: textOf(event, "summary") || "(no title)",
    When: timeOf(mh, event),
    Repeats: repetitionOf(event),
    Where: textOf(event, "location"),
    Organizer: event.getAllProperties("organizer").map(personOf)[0],
    Attendees: method === "REPLY" ? answers.join(", ") : attendeeList(event),
  }).flatMap(([label, text]) => (text ? `${label}: ${text.replace(/\s+/g, " ").trim()}` : []));
}

function timeOf(mh: Mh, event: Component): string | undefined {
  const { start, end = start, isAllDay } = eventTimes(mh, event.parent, event);
  if (!start || !end) return undefined;
  const day = (date: MailDate): string => formatDate(date).replace(/ \d\d:.*/, "");
  const time = (date: MailDate): string => /\d\d:\d\d/.exec(formatDate(date))?.[0] ?? "";
  if (isAllDay) {
    // The end is the midnight after the last day.
    const last = day(dateAt(Math.max(start.clock, end.clock - 1), 0));
    return last === day(start) ? `${last}, all day` : `${day(start)} to ${last}`;
  }
  const until = day(end) === day(start) ? time(end) : `${day(end)} ${time(end)}`;
  const span = `${day(start)} ${time(start)}${end.clock > start.clock ? ` to ${until}` : ""}`;
  return start.hasZone ? `${span} ${formatZone(start)}` : span;
}

function repetitionOf(event: Component): string | undefined {
  const rule = event.getFirstPropertyValue("rrule");
  if (!(rule instanceof library.ical().Recur)) return rule?.toString();
  if (!(rule.freq as string | null)) return undefined;
  const { freq, interval, count, until, parts } = rule;
  const unit = freq === "DAILY" ? "day" : freq.toLowerCase().replace(/ly$/, "");
  return [
    interval > 1 ? `every ${interval} ${unit}s` : `every ${unit}`,
    parts.BYDAY && ` on ${parts.BYDAY.join(", ")}`,
    count && `, ${count} times`,
    until && `, until ${until.toString().slice(0, 10)}`,
  ]
    .filter(Boolean)
    .join("");
}

/** `action` is accept, decline, tentative or cancel. `address` is the attendee who replies. */
export function answerInvitation(mh: Mh, part: Part, action: string, address?: string): Answer {
  const reply = action === "cancel" ? undefined : replyNamed(action);
  const [calendar] = calendarsIn(part);
  const events = calendar?.getAllSubcomponents().filter(isEntry) ?? [];
  const [first] = events;
  if (!calendar || !first) fail("the calendar holds no event");
  const method = textOf(calendar, "method")?.toUpperCase() ?? "REQUEST";
  if (reply && !["REQUEST", "ADD"].includes(method)) {
    fail(`the calendar asks for no answer: its method is ${harmless(method)}`);
  }
  const organizer = first.getFirstProperty("organizer") ?? fail("the event has no organizer");
  for (const name of ["VERSION", "PRODID"]) requireProperty(calendar, name);
  for (const event of events) requireProperty(event, "DTSTAMP");
  const lines = reply ? replyTo(mh, calendar, reply, address) : cancellationOf(mh, calendar);
  const folded = lines.map((line) =>
    toBytes(line).toString("latin1").replace(FULL_LINE, "$&\r\n "),
  );
  const oneLine = (text = ""): string => harmless(text.replace(/\s+/g, " ").trim());
  return {
    contentType: `text/calendar; method=${reply ? "REPLY" : "CANCEL"}; charset=UTF-8`,
    content: Buffer.from(`${folded.join("\r\n")}\r\n`, "latin1"),
    organizer: oneLine(addressOf(organizer)),
    summary: oneLine(textOf(first, "summary")),
  };
}
