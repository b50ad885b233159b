/** From a form, such as `components`, to the text with which a draft starts. */
import { withOwnDirectivesOnly } from "../building/directive-guard.ts";
import { legacyCharset, withoutCodePage } from "../building/legacy-text.ts";
import { localeCharset } from "../format/display.ts";
import { compileFormat } from "../format/mh-format/compile.ts";
import { repairedAddresses } from "../message/address-repair.ts";
import { type Address, bareAddress, parseAddresses } from "../message/address.ts";
import { decodeText, encodeText } from "../message/charsets.ts";
import {
  decodeAddresses,
  decodeInDraft,
  decodeOnOneLine,
  mayHoldAddresses,
  onOneLine,
  terminated,
  USUAL_WIDTH,
  withFieldSet,
} from "../message/header-text.ts";
import type { Header } from "../message/header.ts";
import { draftHabits, isAttachField } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { folderNamed } from "../store/folders/names.ts";
import { hasStrayBytes, toBytes } from "../system/text.ts";

/** Components that only the user can give, whatever fields a message has. */
const USERS_OWN = /^(fcc|nmh-.*)$/;

interface Filling {
  /** The header of the message that is answered or passed on. */
  header?: Header;
  /** Components that take the place of the header's, even where they are undefined. */
  values?: Readonly<Record<string, string | undefined>>;
  /** The width at which addresses are folded. */
  width?: number;
  /** What `%(msg)` and `%(cur)` give. */
  number?: number;
  cur?: number;
  admits?: (address: Address) => boolean;
  /** Whether names and the subject reach the form decoded. */
  tidy?: boolean;
}

export function fillForm(mh: Mh, form: string, filling: Filling): string {
  const { header, values = {}, width = USUAL_WIDTH, number, cur, admits, tidy } = filling;
  const component = (name: string): string | undefined => {
    if (Object.hasOwn(values, name)) return values[name];
    return header && !USERS_OWN.test(name) ? componentOf(header, name) : undefined;
  };
  const readable = (name: string): string | undefined => {
    const text = component(name);
    return text && tidy ? asText(mh, name, text) : text;
  };
  const subject = {
    component: readable,
    width,
    number,
    isCurrent: cur,
    admits,
    decode: decodeInDraft,
  };
  const draft = terminated(compileFormat(mh, form)(subject, Infinity));
  return header ? withOwnDirectivesOnly(mh, draft, form) : draft;
}

/** Encoded words stay where decoding would change an address, or the draft's charset would lose text. */
function asText(mh: Mh, name: string, text: string): string {
  if (!text.includes("=?")) return text;
  const isList = mayHoldAddresses(name);
  if (!isList && name !== "subject") return text;
  const decoded = isList ? decodeAddresses(text) : decodeOnOneLine(text);
  const mailboxes = (list: string): string => parseAddresses(list).map(bareAddress).join();
  if (isList && mailboxes(decoded) !== mailboxes(text)) return text;
  const charset = legacyCharset(mh);
  return !charset || decodeText(encodeText(decoded, charset), charset) === decoded ? decoded : text;
}

/** All the fields of one name as one text. A lone CR goes, for it would be read as a line end. */
export function componentOf(header: Header, name: string): string | undefined {
  const texts = header.findAll(name).map((field) => header.text(field).replace(/\n$/, ""));
  if (texts.length === 0) return undefined;
  const text = mayHoldAddresses(name)
    ? texts.map(repairedAddresses).join(",\n\t")
    : texts.join("\n\t");
  return text.replace(/[\0\r]/g, " ");
}

/** What `-from`, `-to` and the like say. */
export interface Addressing {
  readonly from?: string[];
  readonly to?: string[];
  readonly cc?: string[];
  readonly fcc?: string[];
  readonly subject?: string;
  readonly width?: number;
}

interface AddressFilling extends Filling {
  /** What the form puts before `to` and the like, to tell them from the message's own. */
  componentPrefix?: string;
  /** What the draft puts before `To` and the like. */
  fieldPrefix?: string;
  /** Whether the form is a format even in a dialect that copies its forms. */
  isFormat?: boolean;
}

/** The start of a draft whose addresses come from switches: comp's, forw's or dist's. */
export function addressForm(
  mh: Mh,
  form: string,
  given: Addressing,
  how: AddressFilling = {},
): string {
  const { componentPrefix = "", fieldPrefix = "" } = how;
  const fields = Object.entries({
    From: given.from?.join(", "),
    To: given.to?.join(", "),
    Cc: given.cc?.join(", "),
    Fcc: fccList(mh, given.fcc),
    Subject: given.subject,
  }).map(([name, text]) => [name, text && onOneLine(text)] as const);

  if (draftHabits(mh.dialect).formsAreFormats) {
    const values = { ...how.values };
    for (const [name, text] of fields) {
      values[(name === "Fcc" ? "" : componentPrefix) + name.toLowerCase()] = text;
    }
    return fillForm(mh, form, { ...how, values, width: given.width });
  }
  let draft = how.isFormat ? fillForm(mh, form, { ...how, width: given.width }) : form;
  for (const [name, text] of fields) {
    if (text) draft = withFieldSet(draft, fieldPrefix + name, text);
  }
  return draft;
}

export function fccList(mh: Mh, words: readonly string[] | undefined): string | undefined {
  return words?.map((word) => (word.startsWith("@") ? folderNamed(mh, word) : word)).join(", ");
}

/** Text as the user's editor expects it. ASCII would lose letters, so UTF-8 stands in for it. */
export function draftBytes(mh: Mh, text: string): Buffer {
  const charset = localeCharset(mh);
  if (/^UTF-8$|ASCII$/i.test(charset)) {
    // Left in a code page, a form or a signature would share the draft with what is typed in UTF-8.
    const meant = (line: string): string =>
      namesFiles(mh, line) ? line : withoutCodePage(mh, line);
    return toBytes(hasStrayBytes(text) ? text.replace(/[^\n]+/g, meant) : text);
  }
  // Stray bytes come from a form or an argument, and are in that charset already.
  const pieces = text.split(/([\udc80-\udcff]+)/u);
  return Buffer.concat(
    pieces.map((piece) => (hasStrayBytes(piece) ? toBytes(piece) : encodeText(piece, charset))),
  );
}

/** Whether a line of a draft is a directive or a field that names a path, whose bytes must stay. */
function namesFiles(mh: Mh, line: string): boolean {
  const name = line.slice(0, Math.max(line.indexOf(":"), 0));
  if (isAttachField(mh, name)) return true;
  return /^(?:#(?:forw |\w+\/)|(?:resent-)?fcc:|[nm]mh-[\w-]+:)/i.test(line);
}
