/** What `send` does to a draft before posting. It all happens on copies: the draft stays as typed. */
import { constants } from "node:fs";
import { obeysDirectives } from "../building/directive-guard.ts";
import { withEnclosuresOnly } from "../building/enclosures.ts";
import { parseAddresses } from "../message/address.ts";
import { contentOf } from "../message/chunks.ts";
import { isPlainText } from "../message/field-encoder.ts";
import { type Header, readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { isAttachField } from "../profile/habits/drafts.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { parameterValue } from "../profile/parameters.ts";
import { runProc } from "../profile/procs.ts";
import { isFolderWord } from "../store/folders/names.ts";
import { attempt, Exit, fail } from "../system/errors.ts";
import { allows, below, isSameFile, readTextFile, stat } from "../system/files.ts";
import { fieldsOf } from "./post/outgoing-field.ts";
import { redistributed, resentFields } from "./post/redistribute.ts";
import type { Spool } from "./post/spool.ts";

/** Which of a draft's directives are obeyed. */
type Directives = "all" | "enclosures" | "none";

export function directivesFor(mh: Mh): Directives {
  if (redistributedMessage(mh) !== undefined) return "none";
  if (obeysDirectives(mh)) return "all";
  // mhmail sets this: what a script pipes in may come from anyone.
  return mh.env.mmhverbatim ? "none" : "enclosures";
}

/** Runs buildmimeproc on a copy of the draft. */
export async function buildMime(
  mh: Mh,
  spool: Spool,
  draft: string,
  { dist, directives }: { dist?: boolean; directives: Directives },
): Promise<{ path: string; isChanged: boolean }> {
  const enclosing = directives === "enclosures" && withSource(draft, withEnclosuresOnly);
  const path = spool.write(enclosing ? [enclosing] : contentOf(draft));
  const header = withSource(path, readHeader);
  if (sendingHabits(mh.dialect).checksAttachments) checkAttachments(mh, header);
  const args = [
    "-auto",
    ...(dist ? ["-dist"] : []),
    ...(directives === "all" || enclosing ? ["-directives"] : []),
    ...(hasInternationalAddress(header) ? ["-headerencoding", "utf-8"] : []),
  ];
  const before = stat(path);
  const status = await runProc(mh, "buildmimeproc", [...args, path]);
  if (status !== 0) {
    const program = parameterValue(mh, "buildmimeproc") || "mhbuild";
    // Both dialects put this line on standard output.
    mh.stdout.line(sendingHabits(mh.dialect).wording.buildFailed(program, status));
    throw new Exit(1);
  }
  const after = stat(path);
  return { path, isChanged: !isSameFile(before, after) || before?.mtimeMs !== after?.mtimeMs };
}

function checkAttachments(mh: Mh, header: Header): void {
  // A draft that is MIME already is not built again.
  if (header.find("MIME-Version")) return;
  for (const { name, value } of fieldsOf(header)) {
    const file = value.replaceAll("\n", "").trim();
    if (!isAttachField(mh, name) || isFolderWord(file)) continue;
    if (!allows(below(mh.cwd, file), constants.R_OK)) fail(`unable to access file \`${file}'`);
  }
}

/** A mailbox that is not ASCII cannot be encoded, and needs a header in UTF-8 (RFC 6532). */
function hasInternationalAddress(header: Header): boolean {
  return header.fields
    .filter(({ name }) => /^(resent-)?(from|to|[bd]?cc)$/i.test(name))
    .flatMap((field) => parseAddresses(header.unfolded(field)))
    .some(({ type, mailbox }) => type === "network" && !isPlainText(mailbox));
}

/** The message that `dist` is passing on, if that is who made the draft. */
export function redistributedMessage({ env, cwd }: Mh): string | undefined {
  return Number(env.mhdist) && env.mhaltmsg ? below(cwd, env.mhaltmsg) : undefined;
}

/** The path of a copy of the message at `original`, with the fields of the draft at `path`. */
export function withOriginal(mh: Mh, spool: Spool, path: string, original: string): string {
  const draft = attempt(`unable to open ${path}`, () => readTextFile(path));
  return spool.write(redistributed(original, resentFields(mh, draft)));
}
