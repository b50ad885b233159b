import { library } from "./libraries.ts";

/** A test for MH's own patterns, in which only `*` is special and it matches any text at all. */
export function starMatcher(pattern: string): (text: string) => boolean {
  if (!pattern.includes("*")) return (text) => text === pattern;
  // With all else spelled in plain letters, micromatch sees no slash, dot or bracket to treat apart.
  const glob = pattern.split(/\*+/).map(spell).join("*");
  const matches = library.micromatch().matcher(`_${glob}`);
  return (text) => matches(`_${spell(text)}`);
}

function spell(text: string): string {
  return text.replace(/./gs, (unit) => `x${unit.charCodeAt(0).toString(16)}y`);
}

export function isGlob(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** A test for shell-style globs, in which `*` stops at a slash and `**` does not. */
export function globMatcher(glob: string): (path: string) => boolean {
  const matches = library.micromatch().matcher(glob, { nonegate: true, noextglob: true });
  // Given a second argument, as by Array.filter, the matcher answers with an object.
  return (path) => matches(path);
}
