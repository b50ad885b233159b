/** Annotations: header fields that are added to a stored message or draft, or taken from it. */
import { formatDate, localDate } from "../../message/date.ts";
import { type Field, type Header, readHeader } from "../../message/header.ts";
import { chunksOf, fileSource, type Source, withSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { fromBytes, toBytes } from "../../system/text.ts";
import { rewriteMessage } from "./rewrite.ts";

interface Annotation {
  component: string;
  /** Each of its lines becomes a field called `component`. */
  text?: string;
  /** Whether a field with the present time comes first. By default it does. */
  date?: boolean;
  /** Whether the fields go at the end of the header, not at its start. */
  append?: boolean;
}

interface AnnotateOptions {
  /** Whether other links to the message change too, as by default. If not, the old one is `,N`. */
  inplace?: boolean;
  /** Whether the file keeps its times. */
  preserve?: boolean;
}

/** Adds fields to the message at `path`. All its other bytes stay as they are. */
export function annotate(
  mh: Mh,
  path: string,
  { component, text, date = true, append = false }: Annotation,
  options?: AnnotateOptions,
): void {
  const name = componentName(component);
  const bodies = [...(date ? [formatDate(localDate(mh.now()))] : []), ...linesOf(text ?? "")];
  if (bodies.length === 0) return;

  rewrite(mh, path, options, function* (source, header) {
    const position = append ? header.end : (header.fields[0]?.start ?? 0);
    const lineEnd = lineEndOf(source, header);
    const isMidLine = append && position > 0 && source.read(position - 1, 1).toString() !== "\n";
    const fields = bodies.map((body) => `${name}: ${body}${lineEnd}`).join("");
    yield* chunksOf(source, 0, position);
    yield toBytes(isMidLine ? lineEnd + fields : fields);
    yield* chunksOf(source, position);
  });
}

/** The text of each field called `component`, with its folds but without its last line end. */
export function listAnnotations(path: string, component: string): string[] {
  const header = withSource(path, readHeader);
  return header.findAll(component).map((field) => bodyOf(header, field));
}

/** Which of the fields of one name: all, the nth from 1, or the first that names this file. */
export type Choice = "all" | number | { file: string };

/** Removes fields called `component`. A message that has none of them is not touched. */
export function deleteAnnotations(
  mh: Mh,
  path: string,
  { component, choice }: { component: string; choice: Choice },
  options?: AnnotateOptions,
): void {
  if (chosenFields(withSource(path, readHeader), component, choice).length === 0) return;
  rewrite(mh, path, options, function* (source, header) {
    let position = 0;
    for (const { start, end } of chosenFields(header, component, choice)) {
      yield* chunksOf(source, position, start);
      position = end;
    }
    yield* chunksOf(source, position);
  });
}

/** Checks a field's name, and gives it without the colon that front ends put after it. */
export function componentName(word: string): string {
  const name = word.replace(/:$/, "");
  if (name === "") fail("null component name");
  return /^[a-z\d][a-z\d-]*$/i.test(name) ? name : fail(`invalid component name ${name}`);
}

/** What follows the last slash. Annotations often name files. */
export function lastPathPart(body: string): string {
  return body.slice(body.lastIndexOf("/") + 1);
}

function rewrite(
  mh: Mh,
  path: string,
  { inplace = true, preserve = false }: AnnotateOptions = {},
  edit: (source: Source, header: Header) => Iterable<Uint8Array>,
): void {
  const editFile = (fd: number): Iterable<Uint8Array> => {
    const source = fileSource(fd);
    return edit(source, readHeader(source));
  };
  rewriteMessage(mh, path, editFile, { inPlace: inplace, backUp: !inplace, keepTimes: preserve });
}

/** A lone CR counts as a line end, because some readers would start a new field there. */
function linesOf(text: string): string[] {
  const lines = text.split(/\r\n|[\r\n]/).map((line) => line.replace(/^[ \t]+/, ""));
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

/** Judged by the last line of the header: an mbox `From ` line may end otherwise than the rest. */
function lineEndOf(source: Source, { end, bodyStart }: Header): string {
  const position = end || bodyStart;
  return position >= 2 && source.read(position - 2, 2).toString() === "\r\n" ? "\r\n" : "\n";
}

function chosenFields(header: Header, component: string, choice: Choice): Field[] {
  const fields = header.findAll(component);
  if (choice === "all") return fields;
  if (typeof choice === "number") return fields.slice(choice - 1, choice);
  const nameOf = choice.file.startsWith("/") ? (body: string) => body : lastPathPart;
  return fields.filter((field) => nameOf(bodyOf(header, field)) === choice.file).slice(0, 1);
}

/** Byte for byte, since it may be the name of a file. */
function bodyOf(header: Header, field: Field): string {
  const value = header.raw(field).subarray(field.valueStart - field.start);
  return fromBytes(value).replace(/^[ \t]+|\r?\n$|\r(?=\n)/g, "");
}
