/**
 * Calendars (RFC 5545) as ical.js reads them. It is given one line at a time, so that one bad value
 * does not hide an invitation, and so that an answer can repeat each line as it was written.
 */
import type Ical from "ical.js";
import { fail } from "../system/errors.ts";
import { library } from "../system/libraries.ts";
import { fromBytes } from "../system/text.ts";

export type Component = Ical.Component;
export type Property = Ical.Property;

const DEEPEST = 100;
const MOST_ATTENDEES = 20;
const written = new WeakMap<Property, string>();

export function parseCalendars(bytes: Buffer): Component[] {
  const { Component } = library.ical();
  const root = new Component("");
  const opened: Component[] = [];
  for (const line of unfoldedLines(bytes)) {
    const name = /^BEGIN:(.*)/i.exec(line)?.[1]?.trim().toLowerCase();
    const parent = opened.at(-1) ?? root;
    if (name !== undefined) opened.push(parent.addSubcomponent(new Component(name)));
    else if (/^END:/i.test(line)) opened.pop();
    // A mailing list may have put its footer below the calendar.
    else if (parent !== root) written.set(parent.addProperty(parseProperty(line)), line);
    if (opened.length > DEEPEST) fail(`components are nested deeper than the limit of ${DEEPEST}`);
  }
  return root.getFirstSubcomponent() ? root.getAllSubcomponents("vcalendar") : fail("syntax error");
}

/** Folds come out before decoding, because one may fall inside a character. */
function unfoldedLines(bytes: Buffer): string[] {
  const unfolded = bytes.toString("latin1").replace(/^\xef\xbb\xbf|\r?\n[ \t]/g, "");
  return fromBytes(Buffer.from(unfolded, "latin1"))
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "");
}

function parseProperty(line: string): Property {
  const { design, parse, Property } = library.ical();
  // This lets a date stand without VALUE=DATE.
  design.strict = false;
  try {
    const property = Property.fromString(
      line.replace(/:\d{8}t\d{6}z?$/i, (time) => time.toUpperCase()),
    );
    property.getValues();
    return property;
  } catch {
    // The value is left as text, and the parameters are left out.
    const [, name, value] = /^([\w-]+)(?:;[^:]*)?:(.*)/s.exec(line) ?? fail("syntax error");
    return new Property(parse.property(`${name};VALUE=TEXT:${value}`) as unknown[]);
  }
}

/** Adds the property, with no value, if the component lacks it. */
export function requireProperty(component: Component, name: string): void {
  if (component.hasProperty(name.toLowerCase())) return;
  const property = new (library.ical().Property)(name.toLowerCase());
  written.set(component.addProperty(property), `${name}:`);
}

export function lineOf(property: Property): string {
  return written.get(property) ?? "";
}

/** `own` gives the properties of each component, or nothing to leave the component out. */
export function contentLines(
  component: Component,
  own = (each: Component): string[] | undefined => each.getAllProperties().map(lineOf),
): string[] {
  const lines = own(component);
  if (!lines) return [];
  const name = component.name.toUpperCase();
  const inner = component.getAllSubcomponents().flatMap((each) => contentLines(each, own));
  return [`BEGIN:${name}`, ...lines, ...inner, `END:${name}`];
}

/** An event, or a task or note, which is sent in the same way. */
export function isEntry({ name }: Component): boolean {
  return /^v(event|todo|journal)$/.test(name);
}

export function textOf(component: Component, name: string): string | undefined {
  return component.getFirstPropertyValue(name)?.toString();
}

export function addressOf(property: Property): string {
  return String(property.getFirstValue()).replace(/^mailto:\s*/i, "");
}

export function personOf(property: Property): string {
  return (property.getParameter("cn") as string | undefined) || addressOf(property);
}

export function attendeeList(event: Component): string | undefined {
  const people = event.getAllProperties("attendee").map(personOf);
  const rest = people.length > MOST_ATTENDEES ? `, and ${people.length - MOST_ATTENDEES} more` : "";
  return people.slice(0, MOST_ATTENDEES).join(", ") + rest || undefined;
}

/** Outlook writes line ends alone where there is nothing to say. */
export function descriptionOf(event: Component): string | undefined {
  return textOf(event, "description")?.replace(/^\n+|(?<!\n)\n+$/g, "") || undefined;
}
