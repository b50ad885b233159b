/** Searching a header as text, which is several times faster than taking it apart first. */
import { decodeWords } from "../message/encoded-words.ts";
import { rawText } from "../message/raw-text.ts";
import type { FieldCriterion } from "./criteria.ts";
import { compilePattern, type Matcher } from "./pattern/matcher.ts";

/** The start of an encoded word in one of the charsets that leave ASCII as it is. */
const ASCII_WORD = /=\?(?:iso-2022-|gb|big5|euc-|ks_c|shift_jis)[\w-]*\?/gi;

export interface Headed {
  /** One character a byte. */
  readonly header: string;
  /** That of the body, which may be that of a field too. */
  readonly charset: string | undefined;
}

type HeaderTest = (message: Headed) => boolean;

/** Whether any field of the name has a match in what follows its colon. */
export function fieldTest({ name, namePattern, pattern }: FieldCriterion): HeaderTest {
  const matcher = compilePattern(pattern);
  const trims = pattern.syntax === "extended";
  if (!namePattern) return valuesTest(name, matcher, trims);
  const matchesValue = fieldMatcher(matcher, trims);
  const names = compilePattern(namePattern);
  return (message) =>
    fieldsOf(message.header).some((field) => {
      const colon = field.indexOf(":");
      const isNamed = colon > 0 && names.matches(field.slice(0, colon).trimEnd());
      return isNamed && matchesValue(field.slice(colon + 1), message);
    });
}

export function valuesTest(name: string, matcher: Matcher, trims = false): HeaderTest {
  const matchesValue = fieldMatcher(matcher, trims);
  const valuesIn = fieldFinder(name.replace(/[^\w-]/g, "\\$&"));
  return (message) => valuesIn(message.header).some((value) => matchesValue(value, message));
}

/** Whether any field has a match, name and all. */
export function headerTest(matcher: Matcher): HeaderTest {
  const matchesField = fieldMatcher(matcher, false);
  // The tables of a large charset take as long to load as a thousand messages do to search.
  const mayMatch = (field: string): boolean =>
    matcher.mayMatch(decodeWords(field.replace(ASCII_WORD, "=?iso-8859-1?")));
  return (message) => {
    const { header } = message;
    const fields =
      header !== "" && matcher.mayMatch(header)
        ? fieldsOf(header)
        : encodedFieldsOf(header).filter(mayMatch);
    return fields.some((field) => matchesField(field, message));
  };
}

/** Gives a function that finds what follows the colon in each field whose name `names` matches. */
export function fieldFinder(names: string): (header: string) => string[] {
  const finder = new RegExp(`${names}[ \\t]*:`, "gi");
  return (header) => {
    const values: string[] = [];
    for (let found; (found = finder.exec(header));) {
      if (found.index > 0 && header[found.index - 1] !== "\n") continue;
      values.push(header.slice(finder.lastIndex, fieldEnd(header, finder.lastIndex)));
    }
    return values;
  };
}

/** A field counts as one line, decoded. Only a pattern with `=?` in it sees the encoded words too. */
function fieldMatcher(
  matcher: Matcher,
  trims: boolean,
): (field: string, message: Headed) => boolean {
  return (field, message) => {
    const text = rawText(
      field.includes("\n") ? field.replace(/\r?\n/g, "") : field,
      () => message.charset,
    );
    const line = trims ? text.trim() : text;
    if (!line.includes("=?")) return matcher.matches(line);
    const decoded = decodeWords(line).replaceAll("\n", " ");
    return matcher.matches(decoded) || (matcher.seesEncoding && matcher.matches(line));
  };
}

function fieldsOf(header: string): string[] {
  return header.split(/\n(?![ \t])/);
}

function encodedFieldsOf(header: string): string[] {
  const fields: string[] = [];
  for (let end = 0, at; (at = header.indexOf("=?", end)) >= 0;) {
    let start = header.lastIndexOf("\n", at);
    while (start > 0 && isFold(header, start)) start = header.lastIndexOf("\n", start - 1);
    end = fieldEnd(header, at);
    fields.push(header.slice(start + 1, end));
  }
  return fields;
}

function fieldEnd(header: string, from: number): number {
  let end = header.indexOf("\n", from);
  while (end >= 0 && isFold(header, end)) end = header.indexOf("\n", end + 1);
  return end < 0 ? header.length : end;
}

function isFold(header: string, lineFeed: number): boolean {
  return header[lineFeed + 1] === " " || header[lineFeed + 1] === "\t";
}
