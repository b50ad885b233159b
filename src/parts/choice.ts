/** Part numbers, and the parts that `-part`, `-type` and `-prefer` ask for. */
import { isFile, isText, type Part, suggestedName } from "../message/mime/part.ts";
import { attachmentsIn } from "../message/view.ts";

export interface Content {
  part: Part;
  /** Such as `2.1`. The message itself has none. */
  number: string;
  /** Alternatives are here with the best first, the reverse of their order in the message. */
  parts: readonly Content[];
  /** What is packed in it, as in winmail.dat. */
  unwrapped?: readonly Content[];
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
  // What is shown in place of its wrapper has the numbers that mhlist gives it beneath that.
  const { storedAt } = part;
  const own =
    storedAt === undefined ? number : packedIn(storedAt ? within(number, storedAt) : number, 0);
  const parts = ordered.map((inner, index) => numbered(inner, prefer, within(own, index + 1)));
  const unwrapped = part.unwrapped?.parts.map((inner, index) =>
    numbered(inner, prefer, packedIn(own, index)),
  );
  return { part, number: number === "" && isText(part) ? "" : own, parts, unwrapped };
}

function within(number: string, position: number): string {
  return `${number && `${number}.`}${position}`;
}

/** In a message that has no parts, 1 has always meant the body. */
function packedIn(number: string, index: number): string {
  return within(number, index + (number ? 1 : 2));
}

export function flattened(content: Content): Content[] {
  return [content, ...(content.unwrapped ?? content.parts).flatMap(flattened)];
}

/** What a reader is given in place of a part that packs others. Nothing, for any other. */
export function unpacked({ part, number, unwrapped = [] }: Content): Content[] {
  const rest = part.unwrapped?.rest;
  return [...(rest ? [{ part: rest, number, parts: [] }] : []), ...unwrapped];
}

/** The files that only the other alternatives have. Apple Mail puts all of them beside its HTML. */
export function filesBeside(chosen: Content, alternatives: readonly Content[]): Content[] {
  const names = new Set(flattened(chosen).map(({ part }) => suggestedName(part)));
  names.delete(undefined);
  return alternatives
    .filter((other) => other !== chosen && (other.parts.length > 0 || !isText(other.part)))
    .flatMap((other) => {
      const files = new Set(attachmentsIn(other.part).filter(isFile));
      return flattened(other).filter(({ part }) => files.has(part));
    })
    .filter(({ part }) => !names.has(suggestedName(part)));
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
