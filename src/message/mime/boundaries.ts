import type { Source } from "../source.ts";

const WINDOW = 256 * 1024;
/** Room for the dashes, spaces and line end that may follow a boundary. */
const LONGEST_TAIL = 128;
const [LF, CR] = [0x0a, 0x0d];

interface Delimiter {
  /** Where the part before it ends: the line end before a delimiter belongs to the delimiter. */
  before: number;
  after: number;
  isLast: boolean;
}

/** Where each part of a multipart body lies. With no closing delimiter, the last runs to the end. */
export function* partRanges(
  source: Source,
  boundary: string,
  start: number,
  end: number,
): Generator<[start: number, end: number]> {
  let open: number | undefined;
  for (const { before, after, isLast } of delimiters(source, boundary, start, end)) {
    if (open !== undefined) yield [open, Math.max(open, before)];
    if (isLast) return;
    open = after;
  }
  if (open !== undefined && open < end) yield [open, end];
}

function* delimiters(
  source: Source,
  boundary: string,
  start: number,
  end: number,
): Generator<Delimiter> {
  const dashed = Buffer.from(`--${boundary.trimEnd()}`);
  for (let from = start; from < end; from += WINDOW) {
    const base = Math.max(start, from - "\r\n".length);
    const stop = Math.min(end, from + WINDOW + dashed.length + LONGEST_TAIL);
    const bytes = source.read(base, stop - base);

    let at = bytes.indexOf(dashed, from - base);
    for (; at >= 0 && base + at < from + WINDOW; at = bytes.indexOf(dashed, at + dashed.length)) {
      if (base + at !== start && bytes[at - 1] !== LF) continue;
      const tailStart = at + dashed.length;
      const rest = bytes.toString("latin1", tailStart, tailStart + LONGEST_TAIL);
      const tail = /^(--)?[ \t]*(?:\r?\n|$)/.exec(rest);
      if (!tail) continue;
      const before = base + at - (bytes[at - 2] === CR ? 2 : 1);
      yield { before, after: base + tailStart + tail[0].length, isLast: tail[1] !== undefined };
    }
  }
}
