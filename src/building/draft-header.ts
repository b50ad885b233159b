/** The draft's own header fields, made fit to send. */
import { isPlainText } from "../message/field-encoder.ts";
import type { Field, Header } from "../message/header.ts";
import { describeError, fail } from "../system/errors.ts";
import { fromBytes } from "../system/text.ts";
import type { Build } from "./build.ts";
import { typedField, typedText } from "./legacy-text.ts";

/** Fields that later commands read and remove. Encoding would change what they name. */
const INSTRUCTION = /^(?:(?:resent-)?fcc|envelope-from|attach|[nm]mh-.*)$/i;

/** A field as it was typed if it is ASCII, and encoded if not. */
export function sendableField(build: Build, header: Header, field: Field): string {
  const typed = fromBytes(header.raw(field)).replace(/(?<!\n)$/, "\n");
  const unfolded = typed.replaceAll("\n", "");
  if (isPlainText(unfolded) || INSTRUCTION.test(field.name)) return typed;
  const mayBeRaw = build.options.headerEncoding === "utf-8" && !/[^\t\P{Cc}]/u.test(unfolded);
  if (mayBeRaw) return typedText(build.mh, typed);
  try {
    return fieldFor(build, field.name, fieldText(header, field));
  } catch (error) {
    build.mh.warn(describeError(error));
    return fail(`Unable to encode header "${field.name}"`);
  }
}

/** A field's text on one line, with any bytes that are not UTF-8 intact: it may name a file. */
export function fieldText(header: Header, field: Field): string {
  const value = header.raw(field).subarray(field.valueStart - field.start);
  return fromBytes(value).replaceAll("\n", "").trim();
}

export function fieldFor(build: Build, name: string, text: string): string {
  const { headerEncoding } = build.options;
  const encoding = headerEncoding === "utf-8" ? undefined : headerEncoding;
  return typedField(build.mh, name, text, encoding);
}
