/** Where each field of a header starts, and where the header ends. Text holds one character a byte. */
import { sizeLineLength } from "./saved-forms.ts";

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
/** How far past a stray line more fields are looked for. */
const REACH = 16 * 1024;
/** Fields that do not start a line of prose by chance. */
const TELLING_FIELD =
  /\n(from|to|cc|date|subject|reply-to|received|references|in-reply-to|message-id|mime-version|(?:content|list|x)-[\w-]{1,40}):/gi;

export interface FieldOffsets {
  /** The offset of each field, and then of what follows the last. */
  offsets: number[];
  /** The `nameKey` of each field. */
  keys: number[];
  bodyStart: number;
}

/**
 * Gives undefined if more bytes are needed. As in nmh, the header ends at an empty line, at a line
 * that starts with a dash, or before a line with no colon; and an mbox `From ` line is a field.
 * But a stray line that more of the header follows is counted with the field before it.
 */
export function fieldOffsets(bytes: string, isWhole: boolean): FieldOffsets | undefined {
  const offsets: number[] = [];
  const keys: number[] = [];
  let start = bytes.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : sizeLineLength(bytes);
  /** The offset before which the header is known to go on. */
  let sure = 0;
  for (let end; start < bytes.length; start = end) {
    end = bytes.indexOf("\n", start) + 1 || (isWhole ? bytes.length : 0);
    if (end === 0) return undefined;
    if (offsets.length > 0 && isBlank(bytes.charCodeAt(start))) continue;

    const first = bytes[start];
    const isEmpty = first === "\n" || (first === "\r" && end - start <= 2);
    const colon = isEmpty || first === "-" ? -1 : bytes.indexOf(":", start);
    if (colon >= 0 && colon < end) {
      offsets.push(start);
      keys.push(nameKey(bytes, start, colon));
      continue;
    }
    const isLast = isEmpty || offsets.length === 0 || bytes.startsWith("--", start);
    if (!isLast && sure === 0) {
      if (!isWhole && bytes.length - start < REACH) return undefined;
      sure = start + lengthOfRest(bytes.slice(0, start), bytes.slice(start, start + REACH));
    }
    if (!isLast && start < sure) continue;
    offsets.push(start);
    return { offsets, keys, bodyStart: isEmpty || first === "-" ? end : start };
  }
  return isWhole ? { offsets: [...offsets, start], keys, bodyStart: start } : undefined;
}

/** How much of `rest`, which starts with a stray line, is still header. None of a draft is. */
function lengthOfRest(before: string, rest: string): number {
  const [paragraph = "", body] = rest.split(/\n\r?\n/, 2);
  if (body === undefined || /^-+\r?$|^--/m.test(paragraph)) return 0;
  const namesIn = (text: string): string[] =>
    Array.from(text.matchAll(TELLING_FIELD), ([name]) => name.toLowerCase());
  // Fields that the header has already are those of a message that the body quotes.
  const known = new Set(namesIn(`\n${before}`));
  const isParameter = /; ?\r?\n$/.test(before.slice(-4)) && /^[\w*-]+=/.test(rest);
  return isParameter || namesIn(paragraph).some((name) => !known.has(name)) ? paragraph.length : 0;
}

/** The length and the initial of a name. It tells most names apart without a look at their text. */
export function nameKey(text: string, start: number, colon: number): number {
  let end = colon;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  // The low five bits of a letter are the same in both cases.
  return (end - start) * 0x20 + (text.charCodeAt(start) & 0x1f);
}

function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09;
}
