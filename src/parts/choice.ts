/** Part numbers, and the parts that `-part`, `-type` and `-prefer` ask for. */
import type { Part } from "../message/mime/part.ts";

export interface Content {
  part: Part;
  /** Such as `2.1`. The message itself has none. */
  number: string;
  /** Alternatives are here with the best first, the reverse of their order in the message. */
  parts: readonly Content[];
}

export interface Choice {
  /** Whether any part or type was asked for. */
  isNarrowed: boolean;
  names(content: Content): boolean;
  admitsPart(content: Content): boolean;
  admitsType(content: Content): boolean;
}

export function numbered(part: Part, prefer: readonly string[] = [], number = ""): Content {
  const liking = (inner: Part): number =>
    prefer.findLastIndex((type) => matchesType(inner, [type]));
  const ordered =
    part.type === "multipart/alternative"
      ? part.parts.toReversed().sort((a, b) => liking(b) - liking(a))
      : part.parts;
  const prefix = number && `${number}.`;
  const parts = ordered.map((inner, index) => numbered(inner, prefer, `${prefix}${index + 1}`));
  return { part, number, parts };
}

export function choiceOf({ part = [], type = [] }: { part?: string[]; type?: string[] }): Choice {
  return {
    isNarrowed: part.length + type.length > 0,
    names: ({ number }) => part.includes(number),
    admitsPart: ({ number }) =>
      part.length === 0 || part.some((wanted) => `${number}.`.startsWith(`${wanted}.`)),
    admitsType: (content) =>
      type.length === 0 || content.parts.length > 0 || matchesType(content.part, type),
  };
}

/** Each of `types` is either `text/plain` or `text`. */
export function matchesType({ type }: Part, types: readonly string[]): boolean {
  return types.some((wanted) => `${type}/`.startsWith(`${wanted.toLowerCase()}/`));
}
