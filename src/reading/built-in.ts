/** What the viewer shows with no other program: text, enclosed messages and external bodies. */
import { harmless } from "../format/display.ts";
import { writerFor } from "../format/mhl/screen.ts";
import { externalPart, gainsLineEnd, type Part } from "../message/mime/part.ts";
import { readableChunks, textChunks } from "../message/mime/text.ts";
import type { Content } from "../parts/choice.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import { withPager } from "../system/terminal/pager.ts";
import type { View } from "./viewing.ts";

export async function showText(view: View, content: Content): Promise<void> {
  const { part } = content;
  view.write(view.marker(content, view.message, part.type === "text/plain" ? "text" : "content"));
  await withPager(view.mh, view.partPager, (paged) => {
    const write = writerFor(paged);
    for (const text of shownText(view, part)) write(text);
  });
}

function* shownText(view: View, part: Part): Generator<string> {
  const { width } = view;
  let last = "\n";
  // As in mhl, the last column stays empty: some terminals wrap as soon as it is filled.
  for (const text of readableChunks(part, width && width - 1, view.links)) {
    // A terminal ignores NUL, and text that is sent as binary is meant to have it.
    yield part.encoding === "binary" ? text.replace(/[^\0]+/g, harmless) : harmless(text);
    last = text.at(-1) ?? last;
  }
  if (last !== "\n" && endsLastLine(view, part)) yield "\n";
}

/** In a pipe, the next marker runs on from an unended line wherever it does in nmh and mmh. */
function endsLastLine({ mh, isOnTerminal, opened, entries, options }: View, part: Part): boolean {
  if (isOnTerminal || opened || gainsLineEnd(part)) return true;
  // nmh ends it only if it prints the text itself, and not through a pager or a site's viewer.
  const isPrinted = options.concat !== false && !entries("show-text/plain");
  return part.type === "text/plain" && isPrinted && readingHabits(mh.dialect).endsPlainText;
}

/** Says where the content is. Nothing is fetched: that would let a sender read files or track us. */
export function describeExternalBody(view: View, content: Content): void {
  const { mh, write, marker, message } = view;
  const { contentType } = content.part;
  const part = externalPart(content.part);
  if (part && !readingHabits(mh.dialect).describesExternalBodies) {
    write(marker({ part, number: "", parts: [] }, message, "suppressed"));
    if (view.textOnly && !part.type.startsWith("text/")) return;
  } else {
    write(marker(content, message, "content"));
  }
  write("You need to fetch the contents yourself:\n");
  for (const [name, value] of contentType.parameters) write(harmless(`\t${name}: ${value}`));
  const lines = [...textChunks(content.part)].join("").split("\n");
  for (const line of lines) if (line !== "") write(harmless(`\t${line}\n`));
}
