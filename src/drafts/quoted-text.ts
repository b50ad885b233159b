/** The text of a message, decoded, for a draft that quotes or forwards it. */
import { inWholeLines } from "../message/lines.ts";
import type { Part } from "../message/mime/part.ts";
import { readableChunks, textChunks } from "../message/mime/text.ts";
import type { MessageView } from "../message/view.ts";
import { typeset } from "../reading/tidy/text.ts";

/** What fits after `> ` in 80 columns, where mhl would break a line in mid-word. */
const TEXT_WIDTH = 76;
/** Breaking text that its sender has broken at a little over our width would leave stumps. */
const UNBROKEN_LINE = /^(?=.{101}).* /m;

/** Which long lines are broken at spaces: none, those of encoded parts, or any paragraph. */
export type Breaking = "none" | "encoded" | "tidy";

/** The message's own text, with a blank line between its parts. */
export function* decodedText(message: MessageView, breaking: Breaking): Generator<string> {
  let last: string | undefined;
  for (const part of message.text) {
    if (last !== undefined) yield last.endsWith("\n") ? "\n" : "\n\n";
    for (last of breaking === "tidy" ? tidyText(part) : sentText(part, breaking)) yield last;
  }
  if (message.content.parts.length > 0 && last?.endsWith("\n") === false) yield "\n";
}

function tidyText(part: Part): string[] {
  const text = [...readableChunks(part, TEXT_WIDTH)].join("");
  const lines = linesOf(text, UNBROKEN_LINE.test(text) ? TEXT_WIDTH : undefined);
  return lines.length > 0 ? [`${lines.join("\n")}\n`] : [];
}

/** Flowed lines stay as they were sent, which is a good length to quote, unless they split words. */
function* sentText(part: Part, breaking: Breaking): Generator<string> {
  const splitsWords = part.contentType.parameters.get("delsp")?.toLowerCase() === "yes";
  const isRendered = part.type === "text/html" || splitsWords;
  // Senders leave it to the reader to break the lines of encoded text.
  const breaksLines = breaking === "encoded" && /^(base64|quoted-printable)$/.test(part.encoding);
  const broken = (line: string): string => linesOf(line, TEXT_WIDTH).join("\n");
  for (const text of inWholeLines(
    isRendered ? readableChunks(part, TEXT_WIDTH) : textChunks(part),
  )) {
    yield breaksLines ? text.replace(/[^\n]{77,}/g, broken) : text;
  }
}

/** As `show -tidy` breaks them: between words, repeating the quote marks, and never in a patch. */
function linesOf(text: string, width: number | undefined): string[] {
  return [...typeset(text.split("\n"), { paint: (_, line) => line, width, foldsQuotes: false })];
}
