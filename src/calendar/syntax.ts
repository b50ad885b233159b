/** iCalendar's lines and components (RFC 5545, 3.1). Text is kept as it was written. */
import { fail } from "../system/errors.ts";
import { fromBytes } from "../system/text.ts";

const DEEPEST = 100;
/** The 75 that a line may hold, where more follow. */
const FULL_LINE = /.{75}(?=.)/gsu;

export interface Property {
  name: string;
  /** Each as `NAME=value`. */
  parameters: string[];
  value: string;
}

export interface Component {
  name: string;
  items: (Property | Component)[];
}

/** Gives a nameless component that holds the calendars. */
export function parseCalendar(bytes: Buffer): Component {
  const root: Component = { name: "", items: [] };
  const opened = [root];
  for (const line of unfoldedLines(bytes)) {
    // A mailing list may have put its footer below the calendar.
    if (opened.length === 1 && root.items.length > 0 && !/^BEGIN:/i.test(line)) continue;
    const property = parseProperty(line);
    const { items, name } = opened.at(-1) ?? root;
    if (isCalled(property, "BEGIN")) {
      const component: Component = { name: property.value.trim(), items: [] };
      items.push(component);
      if (opened.push(component) > DEEPEST) {
        fail(`components are nested deeper than the limit of ${DEEPEST}`);
      }
    } else if (!isCalled(property, "END")) items.push(property);
    else if (name !== "") opened.pop();
  }
  return root.items.length > 0 ? root : fail("syntax error");
}

/** Folds come out before decoding, because one may fall inside a character. */
function unfoldedLines(bytes: Buffer): string[] {
  const unfolded = bytes.toString("latin1").replace(/^\xef\xbb\xbf|\r?\n[ \t]/g, "");
  return fromBytes(Buffer.from(unfolded, "latin1"))
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "");
}

function parseProperty(line: string): Property {
  const pieces: string[] = [];
  let start = 0;
  for (const { 0: token, index } of line.matchAll(/"[^"]*"|[;:]/g)) {
    if (token.startsWith('"')) continue;
    pieces.push(line.slice(start, index));
    start = index + 1;
    const name = pieces[0] ?? "";
    if (token === ":" && /^[\w-]+$/.test(name)) {
      return { name, parameters: pieces.slice(1), value: line.slice(start) };
    }
  }
  return fail("syntax error");
}

export function contentLines({ items }: Component): string[] {
  return items.flatMap((item) =>
    "items" in item
      ? [`BEGIN:${item.name}`, ...contentLines(item), `END:${item.name}`]
      : [`${[item.name, ...item.parameters].join(";")}:${item.value}`],
  );
}

/** As in nmh, characters are counted, and the space that starts a continuation is not. */
export function folded(line: string, lineEnd: string): string {
  return line.replace(FULL_LINE, `$&${lineEnd} `);
}

export function isCalled(item: { name: string }, name: string): boolean {
  return item.name.toUpperCase() === name;
}

export function componentsOf({ items }: Component, name: string): Component[] {
  return items.filter((item): item is Component => "items" in item && isCalled(item, name));
}

/** Events, and the tasks and notes that are sent in the same way. */
export function entriesOf({ items }: Component): Component[] {
  return items.filter(
    (item): item is Component => "items" in item && /^V(EVENT|TODO|JOURNAL)$/i.test(item.name),
  );
}

export function propertiesOf({ items }: Component, name: string): Property[] {
  return items.filter((item): item is Property => "value" in item && isCalled(item, name));
}

export function valueOf(component: Component, name: string): string | undefined {
  return propertiesOf(component, name)[0]?.value;
}

/** With its quotes, if it has any. */
export function parameterOf({ parameters }: Property, name: string): string | undefined {
  return parameters
    .find((text) => text.toUpperCase().startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

export function addressOf({ value }: Property): string {
  return value.replace(/^mailto:\s*/i, "");
}
