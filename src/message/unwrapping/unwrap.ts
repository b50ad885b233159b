/** Finding the files and text that are packed into a message by other means than MIME. */
import { allParts, isAttachment, isText, type Part } from "../mime/part.ts";
import { readableChunks } from "../mime/text.ts";
import { unwrapTnef } from "./tnef.ts";
import { unwrapUuencoded } from "./uuencode.ts";

/** Two texts are taken for one if they start with this many of the same letters. */
const TELLING_LETTERS = 40;

/** Gives each part of a tree that packs others its `unwrapped`. */
export function unwrapIn(message: Part): Part {
  let starts: Set<string> | undefined;
  // Outlook mostly sends its text twice: as a plain part, and in winmail.dat.
  const isNew = (text: Part): boolean => {
    starts ??= new Set(allParts(message).filter(isOwnText).map(firstLetters));
    return !starts.has(firstLetters(text));
  };
  for (const part of allParts(message)) {
    part.unwrapped = unwrapTnef(part, isNew) ?? unwrapUuencoded(part);
    // Outlook itself uuencodes winmail.dat when it sends no MIME.
    for (const file of part.unwrapped?.parts ?? []) file.unwrapped = unwrapTnef(file, isNew);
  }
  return message;
}

function isOwnText(part: Part): boolean {
  return part.parts.length === 0 && isText(part) && !isAttachment(part);
}

function firstLetters(part: Part): string {
  const [start = ""] = readableChunks(part);
  return start
    .slice(0, 4096)
    .replace(/[^\p{L}\p{N}]/gu, "")
    .slice(0, TELLING_LETTERS);
}
