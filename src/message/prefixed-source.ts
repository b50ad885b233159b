import type { Source } from "./source.ts";

/** The bytes of `source` from `start` on, with `prefix` before them. Nothing is copied. */
export function prefixedSource(prefix: Buffer, source: Source, start = 0): Source {
  return {
    size: prefix.length + source.size - start,
    read(position, length) {
      const head = prefix.subarray(position, position + length);
      const offset = start + Math.max(0, position - prefix.length);
      const rest = source.read(offset, length - head.length);
      return head.length === 0 ? rest : Buffer.concat([head, rest]);
    },
  };
}
