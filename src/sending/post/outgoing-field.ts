/** The fields of a message on its way out. */
import { USUAL_WIDTH } from "../../message/header-text.ts";
import type { Header } from "../../message/header.ts";
import { byteLength, fromBytes } from "../../system/text.ts";

export interface OutgoingField {
  name: string;
  /** With its folds, but with no space before it and no line end after. Stray bytes survive. */
  value: string;
}

export function fieldsOf(header: Header): OutgoingField[] {
  return header.fields.map((field) => {
    const text = fromBytes(header.raw(field).subarray(field.valueStart - field.start));
    // Some programs would take a lone CR for the end of the line, and the rest for a new field.
    const value = text
      .replace(/\r?\n$/, "")
      .replaceAll("\r\n", "\n")
      .replace(/[\r\0]/g, " ");
    return { name: field.name.trim().replaceAll("\r", ""), value: value.replace(/^[ \t]+/, "") };
  });
}

export function formatFields(fields: readonly OutgoingField[]): string {
  return fields.map(({ name, value }) => `${name}: ${value}\n`).join("");
}

/** A field of `items` with commas between, folded so that they line up below the first. */
export function listField(
  name: string,
  items: readonly string[],
  width = USUAL_WIDTH,
): OutgoingField {
  const margin = `${name}: `.length;
  let column = margin;
  const pieces = items.map((item, index) => {
    const length = byteLength(item);
    const folds = index > 0 && column + ", ".length + length > width;
    const separator = folds ? `,\n${" ".repeat(margin)}` : index > 0 ? ", " : "";
    column = (folds ? margin : column + separator.length) + length;
    return separator + item;
  });
  return { name, value: pieces.join("") };
}
