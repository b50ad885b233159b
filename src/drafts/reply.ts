/** The draft that `repl` makes. */
import { withCopiedText } from "../building/directive-guard.ts";
import { readForm } from "../format/forms.ts";
import { formatAddress, parseAddresses } from "../message/address.ts";
import { decodeOnOneLine, onOneLine, withField, withFieldSet } from "../message/header-text.ts";
import { ANSWERS_FIELD, draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { traceOf } from "../sending/replied.ts";
import { withAnsweringAuthor } from "./author.ts";
import { componentOf, draftBytes, fccList, fillForm } from "./form.ts";
import { type EnclosureOptions, type Inclusion, withEnclosure } from "./inclusion.ts";
import type { Originals } from "./original.ts";
import { recipientFilter, recipientsOfOwn } from "./recipients.ts";

/** Who gets a copy, by the words of `-cc` and `-nocc`. */
export type Copies = Partial<Record<"to" | "cc" | "me", boolean>>;

export interface ReplyOptions extends EnclosureOptions {
  readonly form?: string;
  readonly group?: boolean;
  readonly cc?: Copies;
  readonly query?: boolean;
  readonly fcc?: string[];
  readonly width?: number;
  readonly fmtproc?: string;
  readonly tidy?: boolean;
  readonly self?: boolean;
  readonly matchfrom?: boolean;
  /** Who is answered in place of the author: a list, or the organizer of an event. */
  readonly addressee?: string;
  /** Fields to be set, whatever the form says. */
  readonly fields?: Readonly<Record<string, string>>;
  /** What mhbuild is to pass to the converter of each content type. */
  readonly convertargs?: ReadonlyMap<string, string>;
}

export async function replyTo(
  mh: Mh,
  original: Originals,
  options: ReplyOptions,
  { filter, mime }: Inclusion,
): Promise<Iterable<Buffer>> {
  let text = withAnsweringAuthor(mh, filledForm(mh, original, options), original, options);
  for (const field of Object.entries(options.fields ?? {})) text = withFieldSet(text, ...field);
  const trace = original.selection && traceOf(mh, original.selection);
  if (trace) text = withField(text, ANSWERS_FIELD, trace);
  for (const [type, args] of options.convertargs ?? []) {
    text = withField(text, `Nmh-mhbuild-file-${type}`, original.path);
    if (args !== "") text = withField(text, `Nmh-mhbuild-args-${type}`, args);
  }
  if (mime && original.selection) {
    text = withEnclosure(mh, text, original.selection, "original message", options);
  }
  const start = draftBytes(mh, text);
  if (filter === undefined) return [start];
  const { quote } = await import("./quotation.ts");
  const quotation = await quote(mh, original, filter, options);
  return withCopiedText(mh, start, quotation);
}

/** The form, then a list of what could not be read as addresses, for the user to deal with. */
function filledForm(mh: Mh, original: Originals, options: ReplyOptions): string {
  const { group = false, form = group ? "replgroupcomps" : "replcomps", width, tidy } = options;
  const { header } = original;
  const { addressee, self = true } = options;
  const ofOwn = self ? [] : recipientsOfOwn(mh, header);
  const addressees = addressee === undefined ? ofOwn : parseAddresses(addressee);
  const replyTo = addressees.map(formatAddress).join(", ");
  const { to = group, cc = group, me = group } = options.cc ?? {};
  const unreadable: string[] = [];
  const admits = recipientFilter(mh, {
    includesMe: me,
    addressees,
    isExclusive: addressee !== undefined && !to && !cc,
    asks: options.query,
    onUnreadable: ({ text, error = "" }) => unreadable.push(`\t${onOneLine(text)} -- ${error}\n`),
  });
  const values = {
    ...(to ? {} : { to: undefined }),
    ...(cc ? {} : { cc: undefined }),
    ...(replyTo ? { "reply-to": replyTo, "mail-reply-to": replyTo } : {}),
    ...(addressee ? { "mail-followup-to": undefined } : {}),
    fcc: fccList(mh, options.fcc),
    user: mh.env.USER,
    subject: bareSubject(mh, original),
  };
  const text = fillForm(mh, readForm(mh, form), { header, values, width, admits, tidy });
  return unreadable.length > 0 ? `${text}\nrepl: bad addresses:\n${unreadable.join("")}` : text;
}

/** The subject without the `Re:` that earlier replies put before it. */
function bareSubject(mh: Mh, { header }: Originals): string | undefined {
  const subject = componentOf(header, "subject");
  if (subject === undefined) return undefined;
  const prefixes = mh.profile.words("Reply-Prefixes").map((word) => word.toLowerCase());
  const decodes = draftHabits(mh.dialect).decodesSubject || prefixes.length > 0;
  const text = decodes ? decodeOnOneLine(subject) : subject;
  if (prefixes.length === 0) return withoutPrefixes(text, /\s*(re):/iy, ["re"]);
  // As in `Re[2]: [list] AW : text`, where the list's tag stays.
  const marker = /\s*(\p{L}+)(?:\[\d+\]|\(\d+\)|\^\d+)? ?[:：]/uy;
  const [, tag = "", rest = ""] =
    /^(\s*\[[^\]]*\])?(.*)/s.exec(withoutPrefixes(text, marker, prefixes)) ?? [];
  return tag + withoutPrefixes(rest, marker, prefixes);
}

function withoutPrefixes(text: string, marker: RegExp, prefixes: readonly string[]): string {
  let start = (marker.lastIndex = 0);
  while (prefixes.includes(marker.exec(text)?.[1]?.toLowerCase() ?? "")) start = marker.lastIndex;
  return text.slice(start);
}
