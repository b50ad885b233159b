/** Messages as Macintosh programs save them: Apple Mail's .emlx, and lines that end in CR alone. */
import { peek, sliceOf } from "./byte-search.ts";
import type { Source } from "./source.ts";

/** An .emlx file has the size of the message on a line, the message, and then a property list. */
const SIZE_LINE = /^(\d{1,15}) *\n(?=[!-9;-~]+:|From )/;

/** The length of the line with which an .emlx file starts; 0 for any other. */
export function sizeLineLength(head: string): number {
  return SIZE_LINE.exec(head)?.[0].length ?? 0;
}

export function isSavedForm(head: string): boolean {
  return sizeLineLength(head) > 0 || hasCrLines(head);
}

/** Lines that end in LF may come first, for a program that delivers or annotates adds such. */
function hasCrLines(head: string): boolean {
  const first = head.indexOf("\r");
  if (first < 0 || head.lastIndexOf("\n", head.length - 2) > first) return false;
  return (
    /^(?:\xef\xbb\xbf)?(?:[\w-]+:|From )/.test(head) &&
    /\r(?:[\w-]+:|\r[^\n])/.test(head) &&
    !head.includes("\n\n")
  );
}

/** The file that starts with `head`, with LF for lone CRs and no property list. No offset changes. */
export function asOrdinary(source: Source, head: string): Source {
  const [line, size] = SIZE_LINE.exec(head) ?? [];
  const end = line ? line.length + Number(size) : 0;
  // The size is wrong if the message has been edited, and then nothing is cut off.
  if (line && /^\s*<\?xml /.test(peek(source, end, end + 10))) return sliceOf(source, 0, end);
  return hasCrLines(head) ? withLineFeeds(source) : source;
}

function withLineFeeds(source: Source): Source {
  return {
    size: source.size,
    read: (start, length) =>
      Buffer.from(source.read(start, length).toString("latin1").replaceAll("\r", "\n"), "latin1"),
  };
}
