/** The .maildelivery language: `field pattern action result string`, one rule a line. */
import { guessText } from "../../message/charsets.ts";
import { toBytes } from "../../system/text.ts";

export type Action = "destroy" | "mbox" | "mmdf" | "pipe" | "qpipe" | "folder";

export interface Rule {
  /** In lower case, as is the pattern. */
  field: string;
  pattern: string;
  action: Action;
  /** A: deliver. R: act without delivering. ?: deliver if undelivered. N: and if the last rule succeeded. */
  result: "A" | "R" | "?" | "N";
  argument: string;
}

const ACTIONS = new Map<string, Action>([
  ["destroy", "destroy"],
  ["file", "mbox"],
  ["mbox", "mbox"],
  [">", "mbox"],
  ["mmdf", "mmdf"],
  ["pipe", "pipe"],
  ["|", "pipe"],
  ["qpipe", "qpipe"],
  ["^", "qpipe"],
  ["folder", "folder"],
  ["+", "folder"],
]);

/** The fields of each line that has any. */
export function ruleLines(text: string): string[][] {
  return text
    .split("\n")
    .map((line) => (/^\s*#/.test(line) ? [] : splitFields(line)))
    .filter((fields) => fields.length > 0);
}

/** A line that is no rule is skipped, for the mail must still be delivered. */
export function ruleOf(fields: readonly string[]): Rule | undefined {
  const [field = "", pattern = "", verb = "", letter = "", argument] = fields;
  const action = ACTIONS.get(verb.toLowerCase());
  if (argument === undefined || action === undefined) return undefined;
  const result = (["A", "?", "N"] as const).find((each) => letter.toUpperCase().startsWith(each));
  return {
    field: field.toLowerCase(),
    pattern: comparable(pattern),
    action,
    result: result ?? "R",
    argument,
  };
}

/** Bytes that are not UTF-8 are read as they would be in a message. */
function comparable(pattern: string): string {
  return guessText(toBytes(pattern).toString("latin1")).normalize().toLowerCase();
}

/** Splits at spaces and commas outside double quotes. Inside them, `\"` is a quote. */
export function splitFields(line: string): string[] {
  return Array.from(
    line.matchAll(/"((?:\\"|[^"])*)"?|[^\s,]+/g),
    ([whole, quoted]) => quoted?.replaceAll('\\"', '"') ?? whole,
  );
}
