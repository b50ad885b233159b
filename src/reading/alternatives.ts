/** Which one of a multipart/alternative's parts to show. */
import { allParts, type Part } from "../message/mime/part.ts";
import { isBlank } from "../message/mime/text.ts";

/**
 * Takes the first of `candidates` that the user can see as it is meant: plain text, or what
 * `isWelcome` says that they have a viewer or a liking for. Failing that, any text will do.
 */
export function bestAlternative<T extends { part: Part }>(
  candidates: readonly T[],
  isWelcome: (part: Part) => boolean,
): T | undefined {
  const isReady = (part: Part): boolean => {
    if (isWelcome(part)) return true;
    if (part.type === "multipart/alternative") return part.parts.some(isReady);
    const [first] = part.parts;
    return first ? isReady(first) : part.type === "text/plain" && !isBlank(part);
  };
  const has = (prefix: string) => (candidate: T) =>
    allParts(candidate.part).some(({ type }) => type.startsWith(prefix));
  return (
    candidates.find(({ part }) => isReady(part)) ??
    candidates.find(has("text/html")) ??
    candidates.find(has("text/")) ??
    candidates[0]
  );
}
