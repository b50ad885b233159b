/** Reading an mhl form: global settings, clear text, and components with their own settings. */
import { fail } from "../../system/errors.ts";

const FLAGS = [
  ...["uppercase", "center", "clearscreen", "leftadjust", "compress", "split", "rtrim"],
  ...["bell", "newline", "wrap", "format"],
] as const;
const NUMBERS = ["width", "length", "offset", "overflowoffset", "compwidth"] as const;

/** The variables of a component, or the global ones, by their names in the language. */
export interface Style
  extends
    Partial<Record<(typeof FLAGS)[number], boolean>>,
    Partial<Record<(typeof NUMBERS)[number], number>> {
  component?: string;
  nocomponent?: boolean;
  overflowtext?: string;
  formatfield?: string;
  formatargs?: string[];
  raw?: boolean;
  holds?: "addrfield" | "datefield";
}

export interface Component extends Style {
  name: string;
}

export interface Form {
  global: Style;
  ignores: string[];
  /** What to print, in order. A string is clear text. */
  items: (Component | string)[];
}

/** What a component takes from the global lines above it. */
const INHERITED = [
  ...["overflowtext", "offset", "overflowoffset", "compwidth", "nocomponent", "uppercase"],
  ...["center", "leftadjust", "compress", "split", "wrap"],
] as const;

const NAME = /^[\w.[\]-]*/;
/** `name`, `name=bare` or `name="quoted"`, where the closing quote may be missing. */
const VARIABLE = /([\w.[\]-]*)(?:=(?:"((?:[^"\\]|\\.?)*)"?|([^:,]*)))?/y;

export function parseForm(text: string): Form {
  const form: Form = { global: {}, ignores: [], items: [] };
  for (const line of text.replaceAll("\\\n", "").split("\n")) {
    if (line.startsWith(";")) continue;
    const name = NAME.exec(line)?.[0] ?? "";
    const rest = line.slice(name.length + 1);
    if (line.startsWith(":")) form.items.push(rest);
    else if (line[name.length] === ":") form.items.push(parseComponent(form.global, name, line));
    else if (name.toLowerCase() === "ignores") form.ignores.push(...namesIn(rest));
    else setVariables(form.global, line, 0);
  }
  return form;
}

function namesIn(list: string): string[] {
  return list.toLowerCase().match(/[^,\s]+/g) ?? [];
}

function parseComponent(global: Style, name: string, line: string): Component {
  const component: Component = { name, holds: usualContent(name) };
  for (const key of INHERITED) Object.assign(component, { [key]: global[key] });
  setVariables(component, line, name.length + 1);
  if (component.holds && component.holds === global.holds) {
    component.formatfield ??= global.formatfield;
  }
  return component;
}

export function usualContent(name: string): Style["holds"] {
  if (/^(resent-)?date$/i.test(name)) return "datefield";
  return /^(resent-)?(from|sender|reply-to|to|b?cc)$/i.test(name) ? "addrfield" : undefined;
}

function setVariables(style: Style, line: string, start: number): void {
  const isComponent = start > 0;
  for (let position = start; line.slice(position).trim() !== "";) {
    VARIABLE.lastIndex = position;
    const [whole = "", name = "", quoted, bare] = VARIABLE.exec(line) ?? [];
    if (!setVariable(style, name.toLowerCase(), quoted ?? bare)) {
      fail(`format file syntax error: ${line}`);
    }
    position += whole.length + 1;
    // As in nmh, whatever follows a component's variables without a comma is a comment.
    if (isComponent && !/[:,]/.test(line.charAt(position - 1))) return;
  }
}

/** Gives false if there is no such variable, or if it lacks its value. */
function setVariable(style: Style, name: string, value: string | undefined): boolean {
  const flag = FLAGS.find((known) => name === known || name === `no${known}`);
  const number = NUMBERS.find((known) => name === known);
  if (flag) style[flag] = name === flag;
  else if (name === "noclear") style.clearscreen = false;
  else if (name === "nocomponent" || name === "raw") style[name] = true;
  else if (name === "addrfield" || name === "datefield") style.holds = name;
  else if (name === "decode") style.formatfield = "%(decode{text})";
  else if (value === undefined) return false;
  else if (number && value !== "") style[number] = parseInt(value) || 0;
  else if (name === "overflowtext" || name === "formatfield") style[name] = value;
  else if (name === "component") Object.assign(style, { component: value, nocomponent: false });
  else if (name === "formatarg") (style.formatargs ??= []).push(value);
  else return false;
  return true;
}
