import { version } from "../../package.json";
import type { Dialect } from "./dialect.ts";

export const VERSION = version;

/** Front ends find an MH, and learn what it can do, by the release at the start of this word. */
export function versionWord(dialect: Dialect): string {
  return `${dialect.release}-mmh-${VERSION}`;
}
