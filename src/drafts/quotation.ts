/** The original, as a reply quotes it. */
import { closeSync } from "node:fs";
import { basename } from "node:path";
import { compileFilter, type FilterInput } from "../format/mhl/filter.ts";
import { parseForm } from "../format/mhl/syntax.ts";
import { streamFile } from "../message/chunks.ts";
import { inWholeLines } from "../message/lines.ts";
import { allParts, parseMessage, type Part } from "../message/mime/part.ts";
import { readableChunks, textChunks } from "../message/mime/text.ts";
import { bufferSource, chunksOf, type Source } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { showUnfiled } from "../reading/viewer.ts";
import { attempt } from "../system/errors.ts";
import { open } from "../system/files.ts";
import { Output } from "../system/output.ts";
import { draftBytes } from "./form.ts";
import { findFilter, outputOf } from "./inclusion.ts";

/** What fits after `> ` in 80 columns, where mhl would break a line in mid-word. */
const TEXT_WIDTH = 76;

/** `fmtproc` takes the place of the profile's formatproc, and is empty for none. */
export async function quote(
  mh: Mh,
  path: string,
  filterName: string,
  fmtproc: string | undefined,
): Promise<Iterable<Buffer>> {
  const form = findFilter(mh, filterName);
  const hasOwnMhl = basename(mh.profile.get("mhlproc") || "mhl") !== "mhl";
  if (hasOwnMhl) return throughMhlproc(mh, path, form.path, fmtproc);

  const filter = compileFilter(mh, form.text, { formatproc: fmtproc });
  function* filtered(message: FilterInput): Generator<Buffer> {
    for (const text of filter(message)) yield draftBytes(mh, text);
  }
  if (draftHabits(mh.dialect).quotesShownText) {
    return filtered({ source: bufferSource(await shown(mh, path)) });
  }

  const body = parseForm(form.text)
    .items.filter((item) => typeof item !== "string")
    .find(({ name }) => name.toLowerCase() === "body");
  // A formatproc, such as replyfilter, expects to do the decoding itself.
  const isRaw = body?.format && (fmtproc ?? mh.profile.get("formatproc"));
  return streamFile(path, (source) =>
    filtered({ source, body: isRaw ? undefined : decodedText(source, body?.wrap !== false) }),
  );
}

async function throughMhlproc(
  mh: Mh,
  path: string,
  form: string,
  fmtproc: string | undefined,
): Promise<Iterable<Buffer>> {
  const args = ["-form", form, "-noclear"];
  if (fmtproc !== undefined) args.push(...(fmtproc ? ["-fmtproc", fmtproc] : ["-nofmtproc"]));
  const stdin = attempt(`unable to open ${path}`, () => open(path, "r"));
  try {
    return await outputOf(mh, "mhl", (stdout) => runProc(mh, "mhlproc", args, { stdin, stdout }));
  } finally {
    closeSync(stdin);
  }
}

/** What `show` prints of a message. */
async function shown(mh: Mh, path: string): Promise<Buffer> {
  const source = bufferSource(Buffer.concat([...streamFile(path, withFixedLines)]));
  const run = async (fd: number): Promise<number> => {
    const stdout = new Output(fd);
    const status = await showUnfiled({ ...mh, stdout }, source, { decrypt: false });
    stdout.flush();
    return status;
  };
  return Buffer.concat([...(await outputOf(mh, "show", run))]);
}

/** The message with no part labelled as flowed, so that `show` leaves its lines as they were sent. */
function* withFixedLines(source: Source): Generator<Buffer> {
  let position = 0;
  for (const { header, contentType } of allParts(parseMessage(source))) {
    const field = header.find("Content-Type");
    if (!field || !contentType.parameters.has("format")) continue;
    yield* chunksOf(source, position, header.start + field.start);
    const text = header.raw(field).toString("latin1");
    yield Buffer.from(text.replace(/(format\s*=\s*"?)flowed/i, "$1fixed"), "latin1");
    position = header.start + field.end;
  }
  yield* chunksOf(source, position);
}

/** The message's own text, with a blank line between its parts. */
function* decodedText(source: Source, wraps: boolean): Generator<string> {
  const message = new MessageView(source);
  let last: string | undefined;
  for (const part of message.text) {
    if (last !== undefined) yield last.endsWith("\n") ? "\n" : "\n\n";
    // Senders leave it to the reader to break the lines of encoded text.
    const breaksLines = wraps && /^(base64|quoted-printable)$/.test(part.encoding);
    for (const text of inWholeLines(textOf(part))) {
      yield breaksLines ? text.replace(/[^\n]+/g, brokenAtSpaces) : text;
      last = text;
    }
  }
  if (message.content.parts.length > 0 && last?.endsWith("\n") === false) yield "\n";
}

/** Flowed lines stay as they were sent, which is a good length to quote, unless they split words. */
function textOf(part: Part): Iterable<string> {
  const splitsWords = part.contentType.parameters.get("delsp")?.toLowerCase() === "yes";
  return part.type === "text/html" || splitsWords
    ? readableChunks(part, TEXT_WIDTH)
    : textChunks(part);
}

function brokenAtSpaces(line: string): string {
  const lines = [""];
  for (const word of line.split(/(?<= )(?! )/)) {
    const last = lines.pop() ?? "";
    const fits = last === "" || last.length + word.trimEnd().length <= TEXT_WIDTH;
    lines.push(...(fits ? [last + word] : [last.trimEnd(), word]));
  }
  return lines.join("\n");
}
