import { isUtf8 } from "node:buffer";
import {
  answerInvitation,
  invitationIn,
  summarizeInvitation,
} from "../../src/calendar/invitation.ts";
import { openMh } from "../../src/cli/run.ts";
import { bufferSource } from "../../src/message/source.ts";
import { MessageView } from "../../src/message/view.ts";
import { processHost } from "../../src/system/host.ts";
import { Home } from "../support/home.ts";

const home = new Home(undefined, { ".mh_profile": "Path: Mail\nLocal-Mailbox: bo@post.example\n" });
const mh = openMh({ ...processHost(), env: home.env, now: () => new Date(0) }, "show");
const ORGANIZER = "ORGANIZER;CN=Ada:MAILTO:ada@post.example";

function part(lines: string[], method = "REQUEST", charset: BufferEncoding = "utf-8") {
  const event = ["BEGIN:VEVENT", "UID:1", ...lines, "END:VEVENT"];
  const calendar = ["BEGIN:VCALENDAR", `METHOD:${method}`, ...event, "END:VCALENDAR"];
  const text = `Content-Type: text/calendar; charset=${charset}\n\n${calendar.join("\n")}\n`;
  return invitationIn(new MessageView(bufferSource(Buffer.from(text, charset))));
}

test("an invitation is summarised in lines that a terminal will not obey", () => {
  const lines = [
    ORGANIZER,
    "ATTENDEE:mailto:bo@post.example",
    "SUMMARY:Thé\x1b[2J\\nWhen: never",
    "LOCATION:Room 1\\, upstairs",
    "DESCRIPTION:Bring\\ncake",
    "DTSTART;TZID=Europe/Paris:20240603T100000",
    "DURATION:PT90M",
    "RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,TH;COUNT=4",
  ];
  expect(summarizeInvitation(mh, part(lines, "REQUEST", "latin1"), true)).toEqual([
    "Invitation: Thé?[2J When: never",
    "When: Mon, 03 Jun 2024 08:00 to 09:30 +0000",
    "Repeats: every 2 weeks on MO, TH, 4 times",
    "Where: Room 1, upstairs",
    "Organizer: Ada",
    "Attendees: bo@post.example",
    "",
    "Bring",
    "cake",
  ]);
});

test.each([
  ["DTSTART;VALUE=DATE:20240603", "Mon, 03 Jun 2024, all day"],
  ["DTSTART:20240603 DTEND:20240604", "Mon, 03 Jun 2024, all day"],
  ["DTSTART:20240603 DTEND:20240606", "Mon, 03 Jun 2024 to Wed, 05 Jun 2024"],
  ["DTSTART:20240603T100000", "Mon, 03 Jun 2024 10:00"],
  [
    "DTSTART:20240603T230000Z DURATION:PT2H",
    "Mon, 03 Jun 2024 23:00 to Tue, 04 Jun 2024 01:00 +0000",
  ],
])("%s is %s", (lines, time) => {
  expect(summarizeInvitation(mh, part(lines.split(" ")))[1]).toBe(`When: ${time}`);
});

test("a reply says who answered what, and a broken calendar says so", () => {
  const attendee = "ATTENDEE;PARTSTAT=DECLINED;CN=Bo:mailto:bo@post.example";
  expect(summarizeInvitation(mh, part(["SUMMARY:Tea", attendee], "REPLY"))).toEqual([
    "Answer: Tea",
    "Attendees: Bo (declined)",
  ]);
  expect(summarizeInvitation(mh, part(["junk"]))).toEqual([
    "The calendar cannot be read: syntax error",
  ]);
});

test("an answer has all that RFC 5546 requires, and only our own attendee", () => {
  const attendees = ["cy", "bo"].map((name) => `ATTENDEE;RSVP=TRUE:mailto:${name}@post.example`);
  const answer = answerInvitation(mh, part([ORGANIZER, ...attendees, "SEQUENCE:3"]), "decline");
  expect(answer.organizer).toBe("ada@post.example");
  expect(answer.content.toString().split("\r\n")).toEqual([
    ...["BEGIN:VCALENDAR", "METHOD:REPLY", "VERSION:2.0", "PRODID:nmh mhical v0.5"],
    ...["BEGIN:VEVENT", "UID:1", ORGANIZER, "ATTENDEE;PARTSTAT=DECLINED:mailto:bo@post.example"],
    ...["SEQUENCE:3", "DTSTAMP:19700101T000000Z", "END:VEVENT", "END:VCALENDAR", ""],
  ]);
});

test.each(["x", "é", "会", "🎉"])("a long line of %s is folded within 75 bytes", (character) => {
  const location = `LOCATION:${character.repeat(200)}`;
  const { content } = answerInvitation(mh, part([ORGANIZER, location]), "accept");
  const lines = content.toString().split("\r\n");
  expect(isUtf8(content)).toBe(true);
  expect(lines.filter((line) => Buffer.byteLength(line) > 75)).toEqual([]);
  expect(content.toString().replaceAll("\r\n ", "")).toContain(`${location}\r\n`);
});

test("only a request that has an organizer is answered", () => {
  expect(() => answerInvitation(mh, part([ORGANIZER], "CANCEL"), "accept")).toThrow(
    "its method is CANCEL",
  );
  expect(() => answerInvitation(mh, part([]), "accept")).toThrow("no organizer");
});
