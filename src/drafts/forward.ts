/** The draft that `forw` makes. */
import { withCopiedText } from "../building/directive-guard.ts";
import { readForm } from "../format/forms.ts";
import { afterForwarded, beforeForwarded, type Digest } from "../format/mhl/encapsulation.ts";
import { prefixLines } from "../message/chunks.ts";
import { formatDate, localDate } from "../message/date.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { toBytes } from "../system/text.ts";
import { withDefaultAuthor } from "./author.ts";
import { addressForm, type Addressing, draftBytes } from "./form.ts";
import {
  type EnclosureOptions,
  findFilter,
  hasOwnMhl,
  type Inclusion,
  outputOf,
  withEnclosure,
} from "./inclusion.ts";
import { type Originals, streamOriginal } from "./original.ts";

/** Without a filter, nmh opens a digest with a shorter line than mhl does. */
const UNFILTERED_DIGEST_START = `\n${"-".repeat(60)}\n\n`;

interface ForwardOptions extends Addressing, EnclosureOptions {
  readonly form?: string;
  readonly dashstuffing?: boolean;
  readonly tidy?: boolean;
}

interface Forwarding extends Inclusion {
  digest: Required<Digest> | undefined;
}

export async function forward(
  mh: Mh,
  originals: Originals,
  options: ForwardOptions,
  { filter, mime, digest }: Forwarding,
): Promise<Iterable<Buffer>> {
  const { selection, copies } = originals;
  const text = withDefaultAuthor(mh, filledForm(mh, originals, options, digest));
  if (selection && mime) {
    const description = `forwarded message${selection.messages.size > 1 ? "s" : ""}`;
    return [draftBytes(mh, withEnclosure(mh, text, selection, description, options))];
  }

  const stuffs = options.dashstuffing ?? true;
  let body: Iterable<Buffer>;
  if (!selection) body = streamOriginal(originals);
  else if (filter === undefined) body = copied(selection, copies, stuffs, digest);
  // An mhlproc is given files, and what was decrypted is in none.
  else if (hasOwnMhl(mh) && !copies?.size)
    body = await throughMhlproc(mh, selection, filter, stuffs, digest);
  else
    body = (await import("./quotation.ts")).forwarded(
      mh,
      selection,
      copies,
      filter,
      stuffs,
      digest,
    );
  return withCopiedText(mh, draftBytes(mh, text), body);
}

function filledForm(
  mh: Mh,
  { header, selection }: Originals,
  options: ForwardOptions,
  digest: Digest | undefined,
): string {
  const now = formatDate(localDate(mh.now()));
  const form = readForm(mh, options.form ?? (digest ? "digestcomps" : "forwcomps"));
  // A dialect whose forms know nothing of the message gives the present as its date.
  const message = draftHabits(mh.dialect).formsAreFormats ? {} : { date: now };
  return addressForm(mh, form, options, {
    header,
    tidy: options.tidy,
    values: { ...message, "nmh-date": now, digest: digest?.name },
    componentPrefix: "nmh-",
    isFormat: digest !== undefined,
    number: digest?.issue ?? selection?.messages.first,
    cur: digest?.volume,
  });
}

function* copied(
  { folder, messages }: Selection,
  copies: Originals["copies"],
  stuffs: boolean,
  digest: Digest | undefined,
): Generator<Buffer> {
  for (const [index, number] of [...messages].entries()) {
    const isDigestStart = digest && index === 0;
    yield toBytes(
      isDigestStart ? UNFILTERED_DIGEST_START : beforeForwarded(index, messages.size, digest),
    );
    const bytes = streamOriginal({ path: folder.pathOf(number), copies });
    yield* stuffs ? prefixLines(bytes, "-", "- ") : bytes;
  }
  yield toBytes(afterForwarded(messages.size, digest));
}

function throughMhlproc(
  mh: Mh,
  { folder, messages }: Selection,
  filter: string,
  stuffs: boolean,
  digest: Required<Digest> | undefined,
): Promise<Iterable<Buffer>> {
  const args = [
    ...["-forwall", "-form", findFilter(mh, filter).path],
    ...(digest ? digestSwitches(digest) : []),
    ...(stuffs ? [] : ["-nodashstuffing"]),
    ...Array.from(messages, String),
  ];
  return outputOf(mh, "mhl", (stdout) =>
    runProc(mh, "mhlproc", args, { stdout, cwd: folder.path }),
  );
}

function digestSwitches({ name, issue, volume }: Required<Digest>): string[] {
  return ["-digest", name, "-issue", String(issue), "-volume", String(volume)];
}

/** The next issue of a digest. Naming a volume starts again from issue 1. */
export function nextDigest(
  mh: Mh,
  name: string,
  { volume, issue }: Omit<Digest, "name">,
): Required<Digest> {
  if (/[:\r\n]/.test(name)) fail(`bad argument -digest ${name}`);
  const last = (what: string): number => {
    const entry = `digest-${what}-${name}`;
    return Math.max(0, parseInt(mh.context.get(entry) ?? mh.profile.get(entry) ?? "", 10) || 0);
  };
  return {
    name,
    volume: volume ?? (last("volume") || 1),
    issue: issue ?? (volume === undefined ? last("issue") + 1 : 1),
  };
}

export function rememberDigest(mh: Mh, { name, volume, issue }: Required<Digest>): void {
  mh.context.set(`digest-issue-${name}`, String(issue));
  mh.context.set(`digest-volume-${name}`, String(volume));
}
