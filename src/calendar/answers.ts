/** The lines of a reply to a request for a meeting, or of its cancellation (RFC 5546). */
import { fail } from "../system/errors.ts";
import { addressOf, type Component, contentLines, isEntry, lineOf } from "./calendars.ts";

const REPLIES = { accept: "Accepted", decline: "Declined", tentative: "Tentative" };
export type Reply = keyof typeof REPLIES;

/** A line's name and parameters, with the colon that ends them. */
const HEAD = /^(?:"[^"]*"|[^:"])*:/;
const PARAMETER = /;(?:"[^"]*"|[^;:"])*/g;
const EXTRA = /^X-|^DESCRIPTION(;[^:]*)?:(\\n)?$/i;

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

export function replyTo(calendar: Component, reply: Reply, me: Attendee, sender: Sender): string[] {
  const status = `;PARTSTAT=${REPLIES[reply].toUpperCase()}`;
  return answer(calendar, "REPLY", `${REPLIES[reply]}: `, sender, (lines, event) => {
    const attendees = event.getAllProperties("attendee");
    const [mine, another] = attendees.filter((each) => me.isMe(addressOf(each))).map(lineOf);
    if (another) fail("Multiple attendees match your address, re-run with -attendee switch");
    const kept = lines.filter((line) => line === mine || nameOf(line) !== "ATTENDEE");
    if (mine) return kept.with(kept.indexOf(mine), withStatus(mine, status));
    const name = /[,;:]/.test(me.name) ? `"${me.name}"` : me.name;
    const place = kept.findIndex((line) => nameOf(line) === "ORGANIZER") + 1;
    return kept.toSpliced(place, 0, `ATTENDEE${status};CN=${name}:MAILTO:${me.address}`);
  });
}

function withStatus(line: string, status: string): string {
  return line.replace(HEAD, (head) => {
    const kept = (head.match(PARAMETER) ?? []).filter((text) => !/^;(RSVP=|ROLE=REQ-)/i.test(text));
    const place = kept.findIndex((text) => /^;PARTSTAT=/i.test(text));
    return `ATTENDEE${(place < 0 ? [...kept, status] : kept.with(place, status)).join("")}:`;
  });
}

export function cancellationOf(calendar: Component, sender: Sender): string[] {
  return answer(calendar, "CANCEL", "Cancelled:", sender, (lines) =>
    withValues(lines, {
      STATUS: () => "CANCELLED",
      SEQUENCE: (value) => String((parseInt(value) || 0) + 1),
    }),
  );
}

/** Makes the changes that both kinds of answer need, and has `finish` make the rest to each event. */
function answer(
  calendar: Component,
  method: string,
  prefix: string,
  { product, now }: Sender,
  finish: (lines: string[], event: Component) => string[],
): string[] {
  return contentLines(calendar, (component) => {
    if (/^(x-|valarm$)/.test(component.name)) return undefined;
    const own = component.getAllProperties().map(lineOf);
    if (component === calendar && !calendar.hasProperty("method")) own.unshift("METHOD:");
    const lines = withValues(
      own.filter((line) => !EXTRA.test(line)),
      {
        METHOD: () => method,
        PRODID: () => product,
        VERSION: () => "2.0",
        SUMMARY: (value) => prefix + value,
        DTSTAMP: () => now.toISOString().replace(/[-:]|\.\d+/g, ""),
      },
    );
    return isEntry(component) ? finish(lines, component) : lines;
  });
}

function withValues(lines: string[], changes: Record<string, (value: string) => string>): string[] {
  return lines.map((line) => {
    const [head = ""] = HEAD.exec(line) ?? [];
    const value = line.slice(head.length);
    return head + (changes[nameOf(line)]?.(value) ?? value);
  });
}

function nameOf(line: string): string {
  return line.slice(0, line.search(/[;:]/)).toUpperCase();
}

/** As in nmh, characters are counted, and the space that starts a continuation is not. */
export function folded(line: string, lineEnd: string): string {
  return line.replace(/.{75}(?=.)/gsu, `$&${lineEnd} `);
}
