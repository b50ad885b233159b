/** Searching a header as text, which is several times faster than taking it apart first. */
import { guessText } from "../message/charsets.ts";
import { decodeWords } from "../message/encoded-words.ts";
import type { FieldCriterion } from "./criteria.ts";
import { compilePattern, type Matcher, type Pattern } from "./pattern/matcher.ts";

/** Takes a header, one character a byte. */
type HeaderTest = (header: string) => boolean;

/** Whether any field of the name has a match in what follows its colon. */
export function fieldTest({ name, namePattern, pattern }: FieldCriterion): HeaderTest {
  const matchesField = fieldMatcher(pattern, compilePattern(pattern));
  const matchesValue =
    pattern.syntax === "extended" ? (value: string) => matchesField(value.trim()) : matchesField;
  if (!namePattern) {
    const valuesIn = fieldFinder(name.replace(/[^\w-]/g, "\\$&"));
    return (header) => valuesIn(header).some(matchesValue);
  }
  const names = compilePattern(namePattern);
  return (header) =>
    fieldsOf(header).some((field) => {
      const colon = field.indexOf(":");
      const isNamed = colon > 0 && names.matches(field.slice(0, colon).trimEnd());
      return isNamed && matchesValue(field.slice(colon + 1));
    });
}

/** Whether any field has a match, name and all. */
export function headerTest(pattern: Pattern, matcher: Matcher): HeaderTest {
  const matchesField = fieldMatcher(pattern, matcher);
  return (header) => {
    if (header !== "" && matcher.mayMatch(header)) {
      return fieldsOf(header).some(matchesField);
    }
    return encodedFieldsOf(header).some(matchesField);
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
function fieldMatcher({ text }: Pattern, matcher: Matcher): (field: string) => boolean {
  const seesEncoding = /=\\?\?/.test(text);
  return (field) => {
    const line = guessText(field.includes("\n") ? field.replace(/\r?\n/g, "") : field);
    if (!line.includes("=?")) return matcher.matches(line);
    const decoded = decodeWords(line).replaceAll("\n", " ");
    return matcher.matches(decoded) || (seesEncoding && matcher.matches(line));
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
