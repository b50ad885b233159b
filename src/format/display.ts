/** Getting text from a message to a screen: how wide that is, and the text harmless and in the right charset. */
import { encodeText, isUtf8Label } from "../message/charsets.ts";
import type { Host } from "../system/host.ts";
import type { Output } from "../system/output.ts";
import { terminalSize } from "../system/terminal/terminal.ts";

const DEFAULT_COLUMNS = 80;
/** nmh gives a listing this many columns on any terminal that has fewer. */
const NARROWEST_LISTING = 39;

/** The start of a line that only we may print: see src/crypto/notices.ts. */
const VERDICT = /\[(?=\[\W{0,8}(?:OpenPGP|S\/MIME))/gi;

/**
 * Replaces what a terminal would obey, leaving tabs, line feeds and form feeds. That includes the
 * marks that turn the direction of writing. Those that honest mail has around names are dropped.
 */
export function harmless(text: string): string {
  const plain = text
    .replace(/[\0-\x08\x0b\x0d-\x1f\x7f-\x9f\u202d\u202e]/g, "?")
    .replace(/[\u202a-\u202c\u2066-\u2069]/g, "");
  return plain.includes("[[") ? plain.replace(VERDICT, "?") : plain;
}

/** With no terminal to ask, nmh asks terminfo, which heeds $COLUMNS if there is a $TERM. */
export function terminalColumns({ stdout, stderr, env }: Host): number {
  const columns = (terminalSize(stderr.fd) ?? terminalSize(stdout.fd))?.columns;
  const declared = env.TERM && /^[1-9]\d{0,8}$/.test(env.COLUMNS ?? "");
  return columns ?? (declared ? Number(env.COLUMNS) : DEFAULT_COLUMNS);
}

/** The width of a listing for which none was given. */
export function listingColumns(host: Host): number {
  return Math.max(terminalColumns(host), NARROWEST_LISTING);
}

/** The charset that the user reads and types. */
export function localeCharset({ env }: Host): string {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || "C";
  const implied = locale === "C" || locale === "POSIX" ? "US-ASCII" : "ISO-8859-1";
  // As in `de_DE.UTF-8@euro`, or the bare `UTF-8` that macOS sets.
  const named = /(?:\.|^(?=UTF))([^@]+)/.exec(locale)?.[1];
  const charset = env.MM_CHARSET || named || implied;
  return isUtf8Label(charset) ? "UTF-8" : charset;
}

/** A function that puts a question mark for each character that the user's charset lacks. */
export function withinLocale(host: Host): (text: string) => string {
  const charset = localeCharset(host);
  if (charset === "UTF-8") return (text) => text;
  const shown = (character: string): string =>
    encodeText(character, charset).includes("?") ? "?" : character;
  return (text) => text.replace(/[^\0-\x7f]/gu, shown);
}

/** A function that writes text to `output` in the user's charset. */
export function displayOn(host: Host, output: Output = host.stdout): (text: string) => void {
  const charset = localeCharset(host);
  return (text) => {
    const needsConversion = charset !== "UTF-8" && /[^\0-\x7f]/.test(text);
    output.write(needsConversion ? encodeText(text, charset) : text);
  };
}
