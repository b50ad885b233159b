/** The mhl language. A form is compiled once into a filter, which is run on each message. */
import { type Header, readHeader } from "../../message/header.ts";
import { inWholeLines } from "../../message/lines.ts";
import type { Source } from "../../message/source.ts";
import { readingHabits } from "../../profile/habits/reading.ts";
import type { Mh } from "../../profile/mh.ts";
import { commandLine } from "../../system/programs.ts";
import { harmless, terminalColumns } from "../display.ts";
import { compileFormat, type Format } from "../mh-format/compile.ts";
import { storedText } from "./body.ts";
import {
  type Fields,
  FORMAT_WIDTH,
  formatField,
  joinFields,
  sortFields,
  wholeMessage,
} from "./components.ts";
import { throughProgram } from "./formatproc.ts";
import { boundsOf, putBody, putClearText, putField } from "./layout.ts";
import { type Bounds, Page } from "./page.ts";
import { type Component, type Form, parseForm, type Style } from "./syntax.ts";

/** A width below this means that there is to be no folding to speak of. */
const NARROWEST = 5;
const UNLIMITED_WIDTH = 10_000;

interface FilterOptions {
  /** Wins over the form's width, which wins over the terminal's. */
  width?: number;
  /** Whether to put `- ` before a line that starts with a dash, as `forw` does. */
  stuffsDashes?: boolean;
  /** The program for a body with the `format` flag: by default the profile's; empty for none. */
  formatproc?: string;
  /** Whether to replace what a terminal would obey. */
  isForDisplay?: boolean;
  omitsBody?: boolean;
}

export interface FilterInput {
  source: Source;
  header?: Header;
  /** What `MessageName` prints, such as `inbox:3`. */
  name?: string;
  /** Text to use in place of the stored body, in pieces of any size. */
  body?: Iterable<string>;
}

export interface Filter {
  /** Gives the output a piece at a time. Stored bytes that are not UTF-8 survive (see text.ts). */
  (message: FilterInput): Iterable<string>;
  readonly global: Style;
  readonly width: number;
}

/** One message on its way through a filter. */
interface Run extends Required<FilterInput> {
  fields: Fields;
  page: Page;
}

type Step = (run: Run) => Iterable<string>;

export function compileFilter(mh: Mh, text: string, options: FilterOptions = {}): Filter {
  const form = parseForm(text);
  const wanted = options.width ?? form.global.width ?? terminalColumns(mh);
  const width = wanted < NARROWEST ? UNLIMITED_WIDTH : wanted;
  const steps = form.items.map((item) => compileItem(mh, form, item, { ...options, width }));

  function* filter(message: FilterInput): Generator<string> {
    const { header = readHeader(message.source), name = "" } = message;
    const source = header.bodySource(message.source);
    const body = message.body ? inWholeLines(message.body) : storedText(source, header.bodyStart);
    const page = new Page(options.stuffsDashes ?? false);
    const run = { source, header, name, body, page, fields: sortFields(form, header) };
    for (const step of steps) {
      yield* step(run);
      yield page.take();
    }
  }
  return Object.assign(filter, { global: form.global, width });
}

function compileItem(
  mh: Mh,
  form: Form,
  item: Component | string,
  options: FilterOptions & { width: number },
): Step {
  const { width, omitsBody } = options;
  if (typeof item === "string") {
    const bounds = boundsOf({ name: "(null)", overflowoffset: 0 }, form.global, width);
    return ({ page }) => {
      putClearText(page, bounds, item);
      return [];
    };
  }
  const bounds = boundsOf(item, form.global, width);
  const isBody = item.name.toLowerCase() === "body" && !omitsBody;
  return (isBody ? compileBody : compileFields)(mh, item, bounds, options);
}

function compileFields(mh: Mh, item: Component, bounds: Bounds, options: FilterOptions): Step {
  const format = formatOf(mh, item);
  const clean = (text: string): string => (options.isForDisplay ? harmless(text) : text);
  return function* (run) {
    for (const [index, field] of fieldsFor(item, run).entries()) {
      const text = clean(field.text);
      const name = field.name === undefined ? undefined : clean(field.name);
      if (item.raw) {
        yield `${name ?? item.name}:${text}`;
        continue;
      }
      const isLabelled = !item.nocomponent && (index === 0 || item.split);
      const labels = isLabelled ? [item.component ?? item.name] : [];
      if (name !== undefined) labels.push(name);
      const shown = format ? formatField(format, item, text, run.source) : text;
      putField(run.page, bounds, item, labels, shown);
    }
  };
}

/** What a component stands for. Only extras bring their own names. */
function fieldsFor(item: Component, { fields, name }: Run): { name?: string; text: string }[] {
  const key = item.name.toLowerCase();
  if (key === "messagename") return [{ text: `(Message ${name})\n` }];
  if (key === "extras") return fields.extras;
  const texts = fields.named.get(key) ?? [];
  return item.split || texts.length < 2
    ? texts.map((text) => ({ text }))
    : [{ text: joinFields(key, texts) }];
}

function compileBody(mh: Mh, item: Component, bounds: Bounds, options: FilterOptions): Step {
  const format = formatOf(mh, item);
  const program = item.format && (options.formatproc ?? mh.profile.get("formatproc"));
  const formatargs = (item.formatargs ?? []).map((text) => compileFormat(mh, text));

  const { trimsFirstLabel } = readingHabits(mh.dialect);

  function* chunks(run: Run): Generator<string> {
    const { source, header, body } = run;
    const args = formatargs.map((argument) => argument(wholeMessage(source, header), FORMAT_WIDTH));
    const isFiltered = program && header.bodyStart < source.size;
    // The body is cleaned first, for the user's own program may well be adding colour.
    const cleaned = options.isForDisplay ? eachHarmless(body) : body;
    const texts = isFiltered ? throughProgram(mh, commandLine(program, args), cleaned) : cleaned;
    for (const text of texts) yield format ? formatField(format, item, text, run.source) : text;
  }
  return (run) =>
    item.raw ? chunks(run) : putBody(run.page, bounds, item, chunks(run), trimsFirstLabel);
}

function* eachHarmless(chunks: Iterable<string>): Generator<string> {
  for (const chunk of chunks) yield harmless(chunk);
}

function formatOf(mh: Mh, { formatfield }: Component): Format | undefined {
  return formatfield === undefined ? undefined : compileFormat(mh, formatfield);
}
