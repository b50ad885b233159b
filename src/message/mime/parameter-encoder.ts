/** Writing fields such as Content-Type, with RFC 2231 for values that are long or not plain. */
import { encodeText } from "../charsets.ts";
import { escapeByte } from "./body-encoders.ts";
import type { ParameterField } from "./parameters.ts";

const LAST_COLUMN = 75;
/** nmh reckons each parameter this much longer than it is. */
const SLACK = 2;
const TAB_WIDTH = 8;
/** What fits between the tab and the semicolon of a folded line. */
const LONGEST_SECTION = 68;

/** The whole field, folded as nmh folds it. No value can break out of it. */
export function formatParameterField(
  name: string,
  field: ParameterField,
  charset = "UTF-8",
): string {
  let text = `${name}: ${field.value}`;
  let column = text.length;
  const append = (separator: string, item: string, mustFold: boolean): void => {
    const folds = mustFold || column + item.length > LAST_COLUMN;
    text += separator + (folds ? "\n\t" : " ") + item;
    column = (folds ? TAB_WIDTH : column + "; ".length) + item.length + SLACK;
  };
  for (const [attribute, value] of field.parameters) {
    const sections = sectionsOf(attribute, value, charset);
    for (const section of sections) append(";", section, sections.length > 1);
  }
  for (const comment of field.comments) append("", `(${comment})`, false);
  return `${text}\n`;
}

function sectionsOf(attribute: string, value: string, charset: string): string[] {
  const characters = Array.from(value);
  const whole = section(attribute, characters, needsEncoding(value) ? charset : undefined, true);
  // Many readers do not look for a boundary in sections.
  if (whole.length + SLACK <= LONGEST_SECTION || attribute === "boundary") return [whole];

  const lastToEncode = characters.findLastIndex(needsEncoding);
  const sections: string[] = [];
  for (let start = 0, end; start < characters.length; start = end) {
    const upTo = (stop: number): string =>
      section(
        `${attribute}*${sections.length}`,
        characters.slice(start, stop),
        start <= lastToEncode ? charset : undefined,
        start === 0,
      );
    end = start + 1;
    while (end < characters.length && upTo(end + 1).length <= LONGEST_SECTION) end++;
    sections.push(upTo(end));
  }
  return sections;
}

/** With no `charset`, the value is only quoted. */
function section(
  key: string,
  characters: string[],
  charset: string | undefined,
  isFirst: boolean,
): string {
  const value = characters.join("");
  if (!charset) return `${key}="${value.replace(/["\\]/g, "\\$&")}"`;
  const prefix = isFirst ? `${charset}''` : "";
  const bytes = encodeText(value, charset).toString("latin1");
  return `${key}*=${prefix}${bytes.replace(/[^\w!#$&+.^`{|}~-]/g, (byte) => escapeByte(byte, "%"))}`;
}

function needsEncoding(text: string): boolean {
  return /[^ -~]/.test(text);
}
