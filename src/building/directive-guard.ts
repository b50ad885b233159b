/**
 * With `automimeproc`, `send` obeys the directives of a draft unasked, and they can run commands.
 * So a line of other people's text that starts with `#` gets a second one, which makes it text.
 */
import { prefixLines } from "../message/chunks.ts";
import { headerEnd } from "../message/header-text.ts";
import type { Mh } from "../profile/mh.ts";

export function obeysDirectives({ profile }: Mh): boolean {
  return profile.get("automimeproc") === "1";
}

export function withoutDirectives(mh: Mh, chunks: Iterable<Buffer>): Iterable<Buffer> {
  return obeysDirectives(mh) ? prefixLines(chunks, "#", "#", "\r\n") : chunks;
}

/** The `draft` that came of `form`, with no directives but those that the form itself spells out. */
export function withOwnDirectivesOnly(mh: Mh, draft: string, form: string): string {
  if (!obeysDirectives(mh)) return draft;
  const written = form.split("\n").filter((line) => line.startsWith("#"));
  const isOwn = (line: string): boolean =>
    written.some((own) => {
      const escape = own.search(/[%\\]/);
      return escape < 0 ? line === own : line.startsWith(own.slice(0, escape));
    });
  const end = headerEnd(draft);
  const body = draft
    .slice(end)
    .replace(/(?<=\n)#[^\n]*/g, (line) => (isOwn(line) ? line : `#${line}`));
  return draft.slice(0, end) + body;
}
