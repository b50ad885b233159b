/** The pseudo-headers of `repl -convertargs`, which ask for parts of a message in its reply. */
import { answerInvitation, invitationIn } from "../calendar/invitation.ts";
import { type Field, type Header, readHeader } from "../message/header.ts";
import { parseParameterField } from "../message/mime/parameters.ts";
import { contentOf, type Part } from "../message/mime/part.ts";
import { readableChunks } from "../message/mime/text.ts";
import { bufferSource, type Source, withSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { identityOf } from "../store/messages/identity.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import type { Build } from "./build.ts";
import { filterContent } from "./commands.ts";
import { type Content, fieldOf } from "./content.ts";
import { fieldText } from "./draft-header.ts";

const FILE_FIELD = /^Nmh-mhbuild-file-/i;
/** What these become joins the user's own text. They need no converter to be configured. */
const QUOTABLE = ["text/plain", "text/html"];

export function isConversionField({ name }: Field): boolean {
  return /^Nmh-mhbuild-(?:file|args|identity)-/i.test(name);
}

/** The draft's `contents`, with what the converters make of the message that it answers. */
export function withConversions(build: Build, header: Header, contents: Content[]): Content[] {
  const wanted = new Map<string, Set<string>>();
  const others: Content[] = [];
  for (const field of header.fields.filter(({ name }) => FILE_FIELD.test(name))) {
    const file = fieldText(header, field);
    const type = field.name.replace(FILE_FIELD, "").toLowerCase();
    const identity = header.get(`Nmh-mhbuild-identity-${type}`);
    checkIdentity(build, file, identity);
    const converter = converterFor(build, type);
    const args = type === "text/calendar" && header.get(`Nmh-mhbuild-args-${type}`);
    // A converter is given only parts of its own type, and an invitation may come as a mere file.
    const isOurs =
      converter === undefined || (identity && !(converter && holds(build, file, type)));
    if (args && isOurs) others.push(calendarAnswer(build, file, args));
    const isConvertible = converter === undefined ? QUOTABLE.includes(type) : converter !== "";
    if (isConvertible) wanted.set(file, (wanted.get(file) ?? new Set<string>()).add(type));
  }

  const quoted: Buffer[] = [];
  for (const [file, types] of wanted) {
    withAnswered(build, file, (source) => {
      for (const part of partsOfTypes(new MessageView(source).content, types)) {
        const output = convert(build, part, header.get(`Nmh-mhbuild-args-${part.type}`) ?? "");
        if (QUOTABLE.includes(part.type)) quoted.push(output);
        else others.push(labelledOutput(part, output));
      }
    });
  }
  return [...withQuotation(contents, quoted), ...others];
}

function withAnswered<T>({ mh, inClear }: Build, file: string, use: (source: Source) => T): T {
  const path = below(mh.cwd, file);
  const clear = inClear?.(path);
  return clear ? use(bufferSource(clear)) : withSource(path, use);
}

function holds(build: Build, file: string, type: string): boolean {
  const partsIn = (source: Source): Part[] =>
    partsOfTypes(new MessageView(source).content, new Set([type]));
  return withAnswered(build, file, partsIn).length > 0;
}

/** After `folder -pack` the path may be that of another invitation. */
function checkIdentity({ mh }: Build, file: string, identity: string | undefined): void {
  if (identity === undefined || withSource(below(mh.cwd, file), identityOf) === identity) return;
  fail(`${file} is no longer the message that the draft answers`);
}

/** What `mhical` would make with these arguments. An invitation needs no converter either. */
function calendarAnswer(build: Build, file: string, args: string): Content {
  const words = argumentsIn(args);
  const valueOf = (name: string): string | undefined =>
    words.findLast(
      (_, at) => /^-./.test(words[at - 1] ?? "") && name.startsWith(words[at - 1] ?? ""),
    );
  const action = words.some((word) => /^-ca/.test(word)) ? "cancel" : valueOf("-reply");
  if (action === undefined) fail("the arguments for text/calendar need -reply or -cancel");
  const { contentType, content } = withAnswered(build, file, (source) =>
    answerInvitation(build.mh, invitationIn(new MessageView(source)), action, valueOf("-attendee")),
  );
  return { type: parseParameterField(contentType), id: "", data: () => [content] };
}

function converterFor({ mh }: Build, type: string): string | undefined {
  return mh.profile.get(`mhbuild-convert-${type}`);
}

/** Of alternatives, only the last that has any: its sender thinks it the best. */
function partsOfTypes(part: Part, types: ReadonlySet<string>): Part[] {
  if (part.parts.length === 0) return types.has(part.type) ? [part] : [];
  const inner = part.parts.map((child) => partsOfTypes(child, types));
  if (part.type !== "multipart/alternative") return inner.flat();
  return inner.findLast((parts) => parts.length > 0) ?? [];
}

function convert(build: Build, part: Part, args: string): Buffer {
  const converter = converterFor(build, part.type);
  if (converter) {
    const output = filterContent(
      build,
      converter,
      part.contentType,
      () => contentOf(part),
      argumentsIn(args),
    );
    return Buffer.concat([...output()]);
  }
  const lines = [...readableChunks(part)].join("").trimEnd().split("\n");
  return Buffer.from(lines.map((line) => `> ${line}\n`).join(""));
}

/** Splits at white space outside quotes. No other shell syntax has any effect. */
function argumentsIn(text: string): string[] {
  const words = text.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

/** A converter may start its output with a Content-Type field and a blank line. */
function labelledOutput(part: Part, output: Buffer): Content {
  const header = readHeader(bufferSource(output));
  const label = header.fields.length === 1 ? header.get("Content-Type") : undefined;
  if (label === undefined) return { type: fieldOf(part.type), id: "", data: () => [output] };
  const type = parseParameterField(label);
  type.value = type.value.toLowerCase();
  return { type, id: "", data: () => [output.subarray(header.bodyStart)] };
}

function withQuotation(contents: Content[], quoted: Buffer[]): Content[] {
  if (quoted.length === 0) return contents;
  const text = contents.find(({ type }) => type.value === "text/plain");
  if (!text || !("data" in text)) {
    return [{ type: fieldOf("text/plain"), id: "", data: () => quoted }, ...contents];
  }
  const joined = { ...text, data: () => [...text.data(), Buffer.from("\n"), ...quoted] };
  return contents.map((content) => (content === text ? joined : content));
}
