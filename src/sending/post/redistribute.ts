/** Passing a message on unchanged, but for Resent- fields that say by whom and to whom. */
import { contentOf } from "../../message/chunks.ts";
import { readHeader } from "../../message/header.ts";
import { bufferSource, withSource } from "../../message/source.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { toBytes } from "../../system/text.ts";
import { fieldsOf, formatFields, type OutgoingField } from "./outgoing-field.ts";

/** The fields of a draft made by `dist`, which may hold nothing else. */
export function resentFields(mh: Mh, draft: string): OutgoingField[] {
  const { reEdit } = sendingHabits(mh.dialect).wording;
  const bytes = toBytes(draft);
  const header = readHeader(bufferSource(bytes));
  const fields = fieldsOf(header).map(modernized);

  const stranger = fields.find(({ name }) => !/^resent-/i.test(name));
  if (stranger) fail(reEdit(`remove the \`\`${stranger.name}'' header`));
  if (bytes.subarray(header.bodyStart).toString().trim()) fail(reEdit("consist of headers only"));
  if (fields.length === 0) fail(reEdit("include a ``Resent-To:''"));
  return fields;
}

/** The message at `path` with `fields` added. Its earlier Resent- fields are renamed, to count no more. */
export function* redistributed(
  path: string,
  fields: readonly OutgoingField[],
  place: "first" | "last" = "last",
): Generator<Buffer> {
  const header = withSource(path, readHeader);
  const own = fieldsOf(header)
    .filter(({ name }) => !name.startsWith("From "))
    .map(modernized)
    .map(({ name, value }) => ({ name: name.replace(/^resent-/i, "Prev-$&"), value }));
  yield toBytes(`${formatFields(place === "first" ? [...fields, ...own] : [...own, ...fields])}\n`);
  yield* contentOf(path, header.bodyStart);
}

/** Distribute-To is what Resent-To was called before RFC 822. */
function modernized({ name, value }: OutgoingField): OutgoingField {
  return { name: name.replace(/^distribut(e|ion)-/i, "Resent-"), value };
}
