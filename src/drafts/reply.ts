/** The draft that `repl` makes. */
import { withCopiedText } from "../building/directive-guard.ts";
import { readForm } from "../format/forms.ts";
import { decodeOnOneLine, onOneLine, withField } from "../message/header-text.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { componentOf, draftBytes, fccList, fillForm } from "./form.ts";
import { type Inclusion, withEnclosure } from "./inclusion.ts";
import type { Originals } from "./original.ts";
import { recipientFilter } from "./recipients.ts";

/** Who gets a copy, by the words of `-cc` and `-nocc`. */
export type Copies = Partial<Record<"to" | "cc" | "me", boolean>>;

interface ReplyOptions {
  readonly form?: string;
  readonly group?: boolean;
  readonly cc?: Copies;
  readonly query?: boolean;
  readonly fcc?: string[];
  readonly width?: number;
  readonly fmtproc?: string;
  /** What mhbuild is to pass to the converter of each content type. */
  readonly convertargs?: ReadonlyMap<string, string>;
}

export async function replyTo(
  mh: Mh,
  original: Originals,
  options: ReplyOptions,
  { filter, mime }: Inclusion,
): Promise<Iterable<Buffer>> {
  let text = filledForm(mh, original, options);
  for (const [type, args] of options.convertargs ?? []) {
    text = withField(text, `Nmh-mhbuild-file-${type}`, original.path);
    if (args !== "") text = withField(text, `Nmh-mhbuild-args-${type}`, args);
  }
  if (mime && original.selection) {
    text = withEnclosure(mh, text, original.selection, "original message");
  }
  const start = draftBytes(mh, text);
  if (filter === undefined) return [start];
  const { quote } = await import("./quotation.ts");
  const quotation = await quote(mh, original.path, filter, options.fmtproc);
  return withCopiedText(mh, start, quotation);
}

/** The form, then a list of what could not be read as addresses, for the user to deal with. */
function filledForm(mh: Mh, original: Originals, options: ReplyOptions): string {
  const { group = false, form = group ? "replgroupcomps" : "replcomps", width } = options;
  const { to = group, cc = group, me = group } = options.cc ?? {};
  const unreadable: string[] = [];
  const admits = recipientFilter(mh, {
    includesMe: me,
    asks: options.query,
    onUnreadable: ({ text, error = "" }) => unreadable.push(`\t${onOneLine(text)} -- ${error}\n`),
  });
  const values = {
    ...(to ? {} : { to: undefined }),
    ...(cc ? {} : { cc: undefined }),
    fcc: fccList(mh, options.fcc),
    user: mh.env.USER,
    subject: bareSubject(mh, original),
  };
  const text = fillForm(mh, readForm(mh, form), { header: original.header, values, width, admits });
  return unreadable.length > 0 ? `${text}\nrepl: bad addresses:\n${unreadable.join("")}` : text;
}

/** The subject without the `Re:` that earlier replies put before it. */
function bareSubject(mh: Mh, { header }: Originals): string | undefined {
  const subject = componentOf(header, "subject");
  if (subject === undefined) return undefined;
  const text = draftHabits(mh.dialect).decodesSubject ? decodeOnOneLine(subject) : subject;
  const marker = /\s*re:/iy;
  let start = 0;
  while (marker.test(text)) start = marker.lastIndex;
  return text.slice(start);
}
