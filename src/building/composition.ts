/** The body of a composition draft: plain text, and the directives between it. */
import { basename } from "node:path";
import { terminated } from "../message/header-text.ts";
import type { Header } from "../message/header.ts";
import { withFinalLineEnd } from "../message/mime/body-encoders.ts";
import type { Data } from "../message/mime/editable.ts";
import { buildingHabits } from "../profile/habits/building.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { fromBytes, toBytes } from "../system/text.ts";
import type { Build } from "./build.ts";
import { commandOutput, composedData } from "./commands.ts";
import { type Content, fieldOf, fileData, type Labels } from "./content.ts";
import { copiedLineTest } from "./directive-guard.ts";
import { DirectiveReader } from "./directive.ts";
import { forwardedMessages } from "./forward.ts";

const DEEPEST = 100;
const LF = 0x0a;
const DISCRETE_TYPE = /^(?:application|audio|font|image|model|text|video)\//;
const DESCRIPTION = /^Content-Description:/i;

/** Text, as typed but for a doubled `#`, or a directive without its `#`. */
type Item = { text: string } | { directive: string };

export function readComposition(build: Build, header: Header, body: Data): Content[] {
  // In a draft that nobody meant as a composition, even `#on` is only text.
  if (!build.options.directives) return wholeText(build, body);
  const items = itemsOf(build, header, fromBytes(Buffer.concat([...body()]))).reverse();
  return contentsOf(build, items, 0);
}

function wholeText({ mh }: Build, body: Data): Content[] {
  const { keepsBlankText } = buildingHabits(mh.dialect);
  const data: Data = () => withFinalLineEnd(keepsBlankText ? body() : fromFirstText(body()));
  const [first] = data();
  return first || keepsBlankText ? [{ type: fieldOf("text/plain"), data }] : [];
}

/** All but the empty lines at the start. */
function* fromFirstText(chunks: Iterable<Buffer>): Generator<Buffer> {
  let hasBegun = false;
  for (const chunk of chunks) {
    const start: number = hasBegun ? 0 : chunk.findIndex((byte) => byte !== LF);
    hasBegun = start >= 0;
    if (hasBegun) yield chunk.subarray(start);
  }
}

function itemsOf({ mh }: Build, header: Header, body: string): Item[] {
  const isCopied = copiedLineTest(header);
  const items: Item[] = [];
  const honoured = [true];
  const lines = body.split(/(?<=\n)/).reverse();
  for (let line; (line = lines.pop()) !== undefined;) {
    const isOwn = !isCopied(line);
    const isObeyed = isOwn && honoured.at(-1);
    const control = isOwn && /^#(on|off|pop)\n?$/.exec(line)?.[1];
    if (control === "pop") {
      if (honoured.length > 1) honoured.pop();
      else mh.warn("#pop underflow, continuing");
    } else if (control) {
      honoured.push(control === "on");
    } else if (isObeyed && /^#(?!#)/.test(line)) {
      let directive = "";
      for (; line.endsWith("\\\n"); line = lines.pop() ?? "") directive += line.slice(0, -2);
      items.push({ directive: (directive + line).slice(1).trim() });
    } else {
      const text = isObeyed ? line.replace(/^##/, "#") : line;
      const last = items.at(-1);
      if (last && "text" in last) last.text += text;
      else items.push({ text });
    }
  }
  return items;
}

/** Takes items from the end of `pending`, up to the `#end` of this `depth`. */
function contentsOf(build: Build, pending: Item[], depth: number): Content[] {
  if (depth > DEEPEST) fail(`#begin is nested deeper than the limit of ${DEEPEST}`);
  const contents: Content[] = [];
  for (let item; (item = pending.pop());) {
    if ("text" in item) {
      contents.push(...describedText(item.text));
    } else if (item.directive.toLowerCase() === "end") {
      if (depth > 0) return contents;
      build.mh.warn("ignoring spurious #end, continuing...");
    } else if (item.directive !== "") {
      contents.push(directed(build, item.directive, pending, depth));
    }
  }
  if (depth > 0) build.mh.warn("premature end-of-file, missing #end, continuing...");
  return contents;
}

function plainText(text: string): Content[] {
  const typed = text.replace(/^\n+/, "");
  return typed === "" ? [] : [typedContent({ type: fieldOf("text/plain") }, typed)];
}

function describedText(text: string): Content[] {
  const [, first = "", rest = ""] = /^\n*([^\n]*)\n?\n?(.*)/s.exec(text) ?? [];
  if (!DESCRIPTION.test(first)) return plainText(text);
  const description = first.replace(DESCRIPTION, "");
  return [typedContent({ type: fieldOf("text/plain"), description }, rest)];
}

function typedContent(labels: Labels, text: string): Content {
  const bytes = toBytes(terminated(text));
  return { ...labels, data: () => [bytes] };
}

function directed(build: Build, directive: string, pending: Item[], depth: number): Content {
  const mark = /^[<@]?/.exec(directive)?.[0] ?? "";
  const reader = new DirectiveReader(directive.slice(mark.length), build.name);
  const labels = reader.labels();
  const type = labels.type.value;

  if (mark === "" && type === "forw") return forwardedMessages(build, labels, reader.rest());
  if (mark === "" && type === "begin") {
    labels.type.value = `multipart/${multipartSubtype(reader.rest())}`;
    const parts = contentsOf(build, pending, depth + 1);
    return parts.length > 0 ? { ...labels, parts } : fail('empty "#begin ... #end" sequence');
  }
  if (mark === "<") {
    if (!type.includes("/") || type.startsWith("multipart/")) {
      fail("it doesn't make sense to define an in-line multipart content");
    }
    const next = pending.at(-1);
    if (!next || !("text" in next)) return typedContent(labels, "");
    pending.pop();
    return typedContent(labels, next.text);
  }

  checkDiscrete(type);
  if (mark === "") return fetched(build, labels, reader.rest());
  if (reader.rest() === "") fail(`need external information for "#@${type}"`);
  const external = reader.externalParameters();
  if (!external.has("access-type")) {
    fail(
      `invalid parameters for "message/external-body" type in message ${build.name}'s Content-Type field`,
    );
  }
  return { ...labels, external };
}

function multipartSubtype(word: string): string {
  if (!/^[\w.+-]*$/.test(word)) fail(`invalid subtype "${word}" in #begin`);
  if (/^digest$/i.test(word)) fail('use "#forw [+folder] [msgs]" instead of "#begin digest"');
  return word.toLowerCase() || "mixed";
}

function checkDiscrete(type: string): void {
  if (type.startsWith("multipart/")) fail(`use "#begin ... #end" instead of "#${type}"`);
  if (type === "message/partial") fail(`sorry, "#${type}" isn't supported`);
  if (type.startsWith("message/")) fail(`use "#forw [+folder] [msgs]" instead of "#${type}"`);
  if (!DISCRETE_TYPE.test(type)) fail(`unknown directive "#${majorType(type)}"`);
}

/** Content from a file, from a command, or else from the profile's way to compose its type. */
function fetched(build: Build, labels: Labels, origin: string): Content {
  const { type, disposition } = labels;
  if (origin === "") return { ...labels, data: composedData(build, type) };
  if (origin.startsWith("|")) {
    const command = origin.slice(1).trim();
    if (command === "") fail(`empty pipe command for #${majorType(type.value)} directive`);
    return { ...labels, data: commandOutput(build, type, command) };
  }
  if (disposition && !disposition.parameters.has("filename")) {
    disposition.parameters.set("filename", basename(origin));
  }
  const data = fileData(below(build.mh.cwd, origin), `unable to access ${origin} for reading`);
  return { ...labels, data };
}

function majorType(type: string): string {
  return type.replace(/\/.*/, "");
}
