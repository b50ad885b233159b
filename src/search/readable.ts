/** What a reader sees of a message: its subject, names, text and file names. */
import { decodeWords } from "../message/encoded-words.ts";
import { onOneLine } from "../message/header-text.ts";
import type { Header } from "../message/header.ts";
import { inWholeLines } from "../message/lines.ts";
import { unflow } from "../message/mime/flowed.ts";
import { allParts, isText, type Part, suggestedName } from "../message/mime/part.ts";
import { textChunks } from "../message/mime/text.ts";
import type { MessageView } from "../message/view.ts";
import { pageText } from "./page-text.ts";

const FIELDS = ["Subject", "From", "To", "Cc", "Bcc"];
/** A longer page is read in pieces. */
const LONGEST_PAGE = 8 * 1024 * 1024;
/** How much of a piece the next repeats, so that no phrase falls between two. */
const OVERLAP = 1024;

/** Each is a field, a name, or some whole lines without the last line end. */
export function* readableTexts(view: MessageView): Generator<string> {
  yield* fieldsOf(view.header);
  for (const part of allParts(view.content)) {
    const name = suggestedName(part);
    if (name) yield onOneLine(name);
    if (part.enclosed) yield* fieldsOf(part.enclosed.header);
    else if (part.type === "text/html") yield* pageTexts(part);
    else if (isText(part) && part.parts.length === 0 && part.type !== "text/rfc822-headers") {
      yield* overlapping(unflow(textChunks(part), part.contentType.parameters));
    }
  }
}

/** The name and the type of each attachment. */
export function attachmentLabels(view: MessageView): string[] {
  return view.attachments.flatMap((part) => [suggestedName(part) ?? [], part.type].flat());
}

export function* pageTexts(part: Part): Generator<string> {
  let page = "";
  for (const chunk of textChunks(part)) {
    page += chunk;
    if (page.length < LONGEST_PAGE) continue;
    yield pageText(page);
    page = "";
  }
  yield pageText(page);
}

function fieldsOf(header: Header): string[] {
  return FIELDS.flatMap((name) => header.getAll(name)).map((text) => onOneLine(decodeWords(text)));
}

function* overlapping(chunks: Iterable<string>): Generator<string> {
  let tail = "";
  for (const chunk of inWholeLines(chunks)) {
    const lines = tail + chunk.replaceAll("\r", "\n");
    yield lines.endsWith("\n") ? lines.slice(0, -1) : lines;
    const lineEnd = lines.indexOf("\n", lines.length - OVERLAP);
    tail = lineEnd < 0 ? "" : lines.slice(lineEnd + 1);
  }
}
