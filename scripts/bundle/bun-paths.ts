/**
 * A stray byte in a path is a lone surrogate (see src/system/text.ts), which Bun's `node:path` turns
 * into U+FFFD. So on its way through, each is paired into a character of the last private plane.
 */
import type * as Path from "node:path";

const LEAD = "\udbff";

export function keepStrayBytes(path: typeof Path): void {
  for (const name of [
    "basename",
    "dirname",
    "extname",
    "join",
    "normalize",
    "relative",
    "resolve",
  ] as const) {
    const original: (...args: string[]) => string = path[name].bind(path);
    path[name] = (...args: unknown[]) => {
      // `paths.map(dirname)` passes an index too.
      const given = args.filter((arg) => typeof arg === "string");
      if (given.every((arg) => arg.isWellFormed())) return original(...given);
      const paired = given.map((arg) => arg.replace(/[\udc80-\udcff]/gu, `${LEAD}$&`));
      return original(...paired).replaceAll(LEAD, "");
    };
  }
}
