/** Keeps what a message says from becoming the syntax of a draft: a new field, or a new address. */
import { fail } from "../system/errors.ts";
import { parseAddresses } from "./address.ts";
import { decodeWords } from "./encoded-words.ts";
import { type Token, tokenize } from "./tokens.ts";

const ADDRESS_FIELD =
  /^(?:(?:prev-)?resent-|apparently-|envelope-|x-)?(?:from|sender|to|[bd]?cc|(?:mail-)?(?:reply|followup)-to)$/i;

/** Where nmh folds a list of addresses, unless `-width` says otherwise. */
export const USUAL_WIDTH = 72;
const NARROWEST_WIDTH = 10;
const SPECIALS = "<>@,;:\\[])";

/** Errs towards yes, unlike the test by which fields are encoded: needless quotes do no harm. */
export function mayHoldAddresses(name: string): boolean {
  return ADDRESS_FIELD.test(name);
}

/** The width at which addresses are to be folded, unless no address would fit. */
export function checkedWidth(columns: number): number {
  return columns < NARROWEST_WIDTH ? fail(`impossible width ${columns}`) : columns;
}

/** Where the header of a draft ends: at a line that is empty or starts with a dash. */
export function headerEnd(draft: string): number {
  const found = draft.search(/(?<=^|\n)[-\n]/);
  return found < 0 ? draft.length : found;
}

/** Adds a field at the end of a draft's header. */
export function withField(draft: string, name: string, text: string): string {
  const end = headerEnd(draft);
  const header = terminated(draft.slice(0, end));
  return `${header}${name}: ${onOneLine(text)}\n${draft.slice(end)}`;
}

/** Gives a field of a draft this text, and adds the field if it is not there. */
export function withFieldSet(draft: string, name: string, text: string): string {
  const found = new RegExp(`^(${name}):.*(?:\n[ \t].*)*`, "im").exec(draft);
  if (!found || found.index >= headerEnd(draft)) return withField(draft, name, text);
  const { 0: field, 1: spelling = name, index } = found;
  return `${draft.slice(0, index)}${spelling}: ${onOneLine(text)}${draft.slice(index + field.length)}`;
}

/** Decodes text to be put on one line. */
export function decodeOnOneLine(text: string): string {
  return text.includes("=?") ? onOneLine(decodeWords(text)) : text;
}

export function onOneLine(text: string): string {
  return text.replace(/[\0-\x08\n-\x1f\x7f-\x9f]/g, " ");
}

/** With a line end at its end, so that what follows cannot join its last line. */
export function terminated(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** `%(decode)` in a form that has so far put out `draft`. */
export function decodeInDraft(text: string, draft: string): string {
  if (!text.includes("=?")) return text;
  if (headerEnd(draft) < draft.length) return decodeOnOneLine(text);

  const field = draft.split(/\n(?![ \t])/).at(-1) ?? "";
  // Between fields, addresses are on their way to %(formataddr) or %(putaddr).
  const isAddressList =
    field === ""
      ? parseAddresses(text).some(({ error, person, host }) => !error && (person || host))
      : mayHoldAddresses(field.slice(0, field.indexOf(":")).trim());
  return isAddressList ? decodeAddresses(text) : decodeOnOneLine(text);
}

/** Decodes a list of addresses, with quotes and backslashes wherever the list needs them. */
export function decodeAddresses(text: string): string {
  let result = "";
  let position = 0;
  for (const { kind, start, end } of runsOf(tokenize(text, SPECIALS))) {
    result += text.slice(position, start) + decodeRun(kind, text.slice(start, end));
    position = end;
  }
  return onOneLine(result);
}

interface Run {
  kind: Token["kind"];
  start: number;
  end: number;
}

/** Atoms in a row are one run, because neighbouring encoded words are decoded together. */
function runsOf(tokens: readonly Token[]): Run[] {
  const runs: Run[] = [];
  for (const { kind, start, text } of tokens) {
    const last = runs.at(-1);
    if (kind === "atom" && last?.kind === "atom") last.end = start + text.length;
    else runs.push({ kind, start, end: start + text.length });
  }
  return runs;
}

function decodeRun(kind: Token["kind"], text: string): string {
  if (!text.includes("=?")) return text;
  const escaped = (inner: string, marks: RegExp): string =>
    decodeWords(inner.replace(/\\(.)/gs, "$1")).replace(marks, "\\$&");
  if (kind === "comment") return `(${escaped(text.slice(1, -1), /[()\\]/g)})`;
  if (kind === "quoted") return `"${escaped(text.slice(1, -1), /["\\]/g)}"`;
  if (kind !== "atom") return text;
  const decoded = decodeWords(text);
  return /[()<>@,;:.\\"[\]]/.test(decoded) ? `"${escaped(text, /["\\]/g)}"` : decoded;
}
