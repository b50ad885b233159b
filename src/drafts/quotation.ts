/** The original, as a reply quotes it or `forw -filter` passes it on. */
import { closeSync } from "node:fs";
import { afterForwarded, beforeForwarded, type Digest } from "../format/mhl/encapsulation.ts";
import { compileFilter, type FilterInput } from "../format/mhl/filter.ts";
import { parseForm } from "../format/mhl/syntax.ts";
import { onOneLine } from "../message/header-text.ts";
import { spool } from "../message/input-source.ts";
import { allParts, parseMessage, suggestedName } from "../message/mime/part.ts";
import { bufferSource, chunksOf, type Source } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { showUnfiled } from "../reading/viewer.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { Output } from "../system/output.ts";
import { toBytes } from "../system/text.ts";
import { draftBytes } from "./form.ts";
import { findFilter, hasOwnMhl, outputOf } from "./inclusion.ts";
import { type Originals, streamOriginal } from "./original.ts";
import { decodedText } from "./quoted-text.ts";

/** `fmtproc` takes the place of the profile's formatproc, and is empty for none. */
export async function quote(
  mh: Mh,
  original: Originals,
  filterName: string,
  { fmtproc, tidy }: { fmtproc?: string; tidy?: boolean },
): Promise<Iterable<Buffer>> {
  const form = findFilter(mh, filterName);
  if (hasOwnMhl(mh)) return throughMhlproc(mh, original, form.path, fmtproc);

  const filter = compileFilter(mh, form.text, { formatproc: fmtproc });
  function* filtered(message: FilterInput): Generator<Buffer> {
    for (const text of filter(message)) yield draftBytes(mh, text);
  }
  if (draftHabits(mh.dialect).quotesShownText && !tidy) {
    return filtered({ source: bufferSource(await shown(mh, original)) });
  }

  const body = parseForm(form.text)
    .items.filter((item) => typeof item !== "string")
    .find(({ name }) => name.toLowerCase() === "body");
  // A formatproc, such as replyfilter, expects to do the decoding itself.
  const isRaw = body?.format && (fmtproc ?? mh.profile.get("formatproc"));
  const breaking = tidy ? "tidy" : body?.wrap === false ? "none" : "encoded";
  return streamOriginal(original, (source) =>
    filtered({ source, body: isRaw ? undefined : decodedText(new MessageView(source), breaking) }),
  );
}

/** The messages between their markers, as `mhl -forwall` sets them, but with their text decoded. */
export function* forwarded(
  mh: Mh,
  { folder, messages }: Selection,
  copies: Originals["copies"],
  filterName: string,
  stuffsDashes: boolean,
  digest: Digest | undefined,
): Generator<Buffer> {
  const form = findFilter(mh, filterName).text;
  const filter = compileFilter(mh, form, { stuffsDashes });
  // A filter that shows a message's labels needs the body that they describe.
  const isRaw = parseForm(form).items.some(
    (item) =>
      typeof item !== "string" &&
      (/^(extras|content-t.*)$/i.test(item.name) || (item.format && mh.profile.get("formatproc"))),
  );
  for (const [index, number] of [...messages].entries()) {
    yield toBytes(beforeForwarded(index, messages.size, digest));
    yield* streamOriginal({ path: folder.pathOf(number), copies }, function* (source) {
      const body = isRaw ? undefined : forwardedText(new MessageView(source));
      for (const text of filter({ source, body, name: String(number) })) yield draftBytes(mh, text);
    });
  }
  yield toBytes(afterForwarded(messages.size, digest) + readingHabits(mh.dialect).afterForwarding);
}

/** The reader of the draft must see what will not go with it. */
function* forwardedText(message: MessageView): Generator<string> {
  yield* decodedText(message, "encoded");
  for (const part of message.attachments) {
    if (message.text.includes(part)) continue;
    yield `\n[ attachment left out: ${onOneLine(suggestedName(part) ?? part.type)} ]\n`;
  }
}

async function throughMhlproc(
  mh: Mh,
  original: Originals,
  form: string,
  fmtproc: string | undefined,
): Promise<Iterable<Buffer>> {
  const args = ["-form", form, "-noclear"];
  if (fmtproc !== undefined) args.push(...(fmtproc ? ["-fmtproc", fmtproc] : ["-nofmtproc"]));
  const stdin = spool(mh, streamOriginal(original));
  try {
    return await outputOf(mh, "mhl", (stdout) => runProc(mh, "mhlproc", args, { stdin, stdout }));
  } finally {
    closeSync(stdin);
  }
}

/** What `show` prints of a message. */
async function shown(mh: Mh, original: Originals): Promise<Buffer> {
  const source = bufferSource(Buffer.concat([...streamOriginal(original, withFixedLines)]));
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
