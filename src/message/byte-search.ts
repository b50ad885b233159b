/** Searching a Source of any size in bounded memory. */
import type { Source } from "./source.ts";

const CHUNK_SIZE = 64 * 1024;
const WINDOW_SIZE = 8 * CHUNK_SIZE;

/** The offset of each `text` that lies wholly between `start` and `end`. */
export function* occurrences(
  source: Source,
  text: string,
  start = 0,
  end = source.size,
): Generator<number> {
  const needle = Buffer.from(text, "latin1");
  for (let position = start; position < end; position += CHUNK_SIZE) {
    const chunk = source.read(position, Math.min(CHUNK_SIZE + needle.length - 1, end - position));
    for (let at = chunk.indexOf(needle); at >= 0; at = chunk.indexOf(needle, at + 1)) {
      yield position + at;
    }
  }
}

/** Bytes `start` up to `end`, one character each. The range may overhang the source. */
export function peek(source: Source, start: number, end: number): string {
  const from = Math.max(0, start);
  return end > from ? source.read(from, end - from).toString("latin1") : "";
}

/** The same bytes, with small reads near one another served from memory. */
export function buffered(source: Source): Source {
  let window: Buffer = Buffer.alloc(0);
  let offset = 0;
  const { size } = source;
  return {
    size,
    read(start, length) {
      if (length > 2 * CHUNK_SIZE) return source.read(start, length);
      if (start < offset || Math.min(start + length, size) > offset + window.length) {
        offset = Math.max(0, start - CHUNK_SIZE);
        window = source.read(offset, Math.max(0, Math.min(WINDOW_SIZE, size - offset)));
      }
      return window.subarray(start - offset, start - offset + length);
    },
  };
}

/** Bytes `start` up to `end`, as a Source of their own. */
export function sliceOf(source: Source, start: number, end: number): Source {
  const size = end - start;
  return {
    size,
    read: (at, length) => source.read(start + at, Math.max(0, Math.min(length, size - at))),
  };
}
