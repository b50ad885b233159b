/** The lines of a reply to a request for a meeting, or of its cancellation (RFC 5546). */
import { bareAddress, parseAddresses } from "../message/address.ts";
import { ownAddressTest } from "../message/own-addresses.ts";
import { fullName, localMailbox } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import {
  addressOf,
  type Component,
  contentLines,
  isEntry,
  lineOf,
  requireProperty,
} from "./calendars.ts";

const REPLIES = { accept: "Accepted", decline: "Declined", tentative: "Tentative" };
export type Reply = keyof typeof REPLIES;

/** A line's name and parameters, with the colon that ends them. */
const HEAD = /^(?:"[^"]*"|[^:"])*:/;
const PARAMETER = /;(?:"[^"]*"|[^;:"])*/g;
/** As nmh writes it. */
const PRODUCT = "nmh mhical v0.5";

export function replyNamed(word: string): Reply {
  const name = word.toLowerCase();
  if (name === "delegate") fail("Delegate replies are not supported");
  return Object.hasOwn(REPLIES, name) ? (name as Reply) : fail(`Unknown action: ${word}`);
}

/** It comes from `address`, or else from whichever of the user's addresses was invited. */
export function replyTo(mh: Mh, calendar: Component, reply: Reply, address?: string): string[] {
  const isOwn = ownAddressTest(mh);
  const isMe = (invited: string): boolean =>
    address ? invited.toLowerCase() === address.toLowerCase() : parseAddresses(invited).some(isOwn);
  const status = `;PARTSTAT=${REPLIES[reply].toUpperCase()}`;
  return answer(mh, calendar, "REPLY", `${REPLIES[reply]}: `, (lines, event) => {
    const attendees = event.getAllProperties("attendee");
    const [mine, another] = attendees.filter((each) => isMe(addressOf(each))).map(lineOf);
    if (another) fail("Multiple attendees match your address, re-run with -attendee switch");
    const kept = lines.filter((line) => line === mine || nameOf(line) !== "ATTENDEE");
    if (mine) return kept.with(kept.indexOf(mine), withStatus(mine, status));
    const name = fullName(mh)
      .replaceAll('"', "")
      .replace(/^.*[,;:].*/, '"$&"');
    const own = address ?? parseAddresses(localMailbox(mh)).map(bareAddress).join();
    const place = kept.findIndex((line) => nameOf(line) === "ORGANIZER") + 1;
    return kept.toSpliced(place, 0, `ATTENDEE${status};CN=${name}:MAILTO:${own}`);
  });
}

function withStatus(line: string, status: string): string {
  return line.replace(HEAD, (head) => {
    const kept = (head.match(PARAMETER) ?? []).filter((text) => !/^;(RSVP=|ROLE=REQ-)/i.test(text));
    const place = kept.findIndex((text) => /^;PARTSTAT=/i.test(text));
    return `ATTENDEE${(place < 0 ? [...kept, status] : kept.with(place, status)).join("")}:`;
  });
}

export function cancellationOf(mh: Mh, calendar: Component): string[] {
  return answer(mh, calendar, "CANCEL", "Cancelled:", (lines) =>
    withValues(lines, {
      STATUS: () => "CANCELLED",
      SEQUENCE: (value) => String((parseInt(value) || 0) + 1),
    }),
  );
}

/** Makes the changes that both kinds of answer need, and has `finish` make the rest to each event. */
function answer(
  mh: Mh,
  calendar: Component,
  method: string,
  prefix: string,
  finish: (lines: string[], event: Component) => string[],
): string[] {
  requireProperty(calendar, "METHOD");
  return contentLines(calendar, (component) => {
    if (/^(x-|valarm$)/.test(component.name)) return undefined;
    const own = component.getAllProperties().map(lineOf);
    const lines = withValues(
      own.filter((line) => !/^X-/i.test(line)),
      {
        METHOD: () => method,
        PRODID: () => PRODUCT,
        VERSION: () => "2.0",
        SUMMARY: (value) => prefix + value,
        DTSTAMP: () =>
          mh
            .now()
            .toISOString()
            .replace(/[-:]|\.\d+/g, ""),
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
