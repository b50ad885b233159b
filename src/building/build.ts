/** Turning a draft into a MIME message. */
import { occurrences } from "../message/byte-search.ts";
import type { WordEncoding } from "../message/field-encoder.ts";
import { type Field, type Header, readHeader } from "../message/header.ts";
import { withFinalLineEnd } from "../message/mime/body-encoders.ts";
import type { Data } from "../message/mime/editable.ts";
import { bufferSource, chunksOf, type Source } from "../message/source.ts";
import { buildingHabits } from "../profile/habits/building.ts";
import { ENCLOSES_FIELD, isAttachField } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { decodeTextFile, fromBytes, toBytes } from "../system/text.ts";
import { attachments } from "./attachments.ts";
import { readComposition } from "./composition.ts";
import { type Content, fieldOf } from "./content.ts";
import { isConversionField, withConversions } from "./conversions.ts";
import { DEFERRAL_FIELD, encodeDeferredText } from "./deferred.ts";
import { COPIED_FIELD } from "./directive-guard.ts";
import { sendableField } from "./draft-header.ts";
import { entityChunks } from "./entity.ts";
import { checkHeaderEnd } from "./header-check.ts";

export interface BuildOptions {
  /** Whether this is the last step before sending, so that a finished message is no error. */
  auto: boolean;
  /** Whether only the header is to be encoded, for a message that is being redistributed. */
  dist: boolean;
  directives: boolean;
  contentIds: boolean;
  rfc934: boolean;
  verbose: boolean;
  longestUnencoded: number;
  headerEncoding: WordEncoding | "utf-8" | undefined;
}

export interface Build {
  mh: Mh;
  options: BuildOptions;
  /** What to call the draft in complaints. */
  name: string;
  /** A private directory for the output of commands. */
  scratch: string;
  /** That of the draft, once it is read. */
  header?: Header;
  /** Whether text stays unencoded for now, so that the user can still edit it. */
  defersEncoding?: boolean;
  /** The message at a path, decrypted, if it is encrypted and the draft may hold that. */
  inClear?: (path: string) => Buffer | undefined;
}

/** The message that `draft` describes, or undefined if it is one already. */
export function buildMessage(build: Build, draft: Source): Iterable<Buffer> | undefined {
  const stored = readHeader(draft);
  if (build.options.auto && stored.find("MIME-Version")) {
    return stored.find(DEFERRAL_FIELD) ? encodeDeferredText(build, draft) : undefined;
  }

  const text = asPlainText(draft);
  const header = readHeader(text);
  checkHeaderEnd(
    build.mh,
    text,
    header,
    `message format error in component #${header.fields.length + 1}`,
  );
  const body: Data = () => chunksOf(text, header.bodyStart);
  const { reservedFields } = buildingHabits(build.mh.dialect);
  const clash = header.fields.find(({ name }) => reservedFields.test(name));
  if (clash) fail(`draft shouldn't contain ${clash.name}: field`);
  if (build.options.dist) {
    if (attachments(build, header).length > 0) fail("nothing can be attached to a resent message");
    const gap = header.bodyStart < text.size ? "\n" : "";
    return [toBytes(fieldsText(build, header, header.fields) + gap), ...body()];
  }

  const defersEncoding = !build.options.auto && header.fields.some(isConversionField);
  return withFinalLineEnd(messageChunks({ ...build, header, defersEncoding }, header, body));
}

/** A draft with LF line ends and no byte-order mark, however an editor saved it. */
export function asPlainText(draft: Source): Source {
  return needsDecoding(draft) ? bufferSource(toBytes(draftText(draft))) : draft;
}

/** Whether it may have a byte-order mark, be in UTF-16 or hold a CR. Any other is never read whole. */
function needsDecoding(draft: Source): boolean {
  const hasOddStart = /[\0\xef\xfe\xff]/.test(draft.read(0, 2).toString("latin1"));
  return hasOddStart || !occurrences(draft, "\r").next().done;
}

/** Among lines that end in LF a lone CR is text, and must not start a field or a directive. */
function draftText(draft: Source): string {
  const bytes = draft.read(0, draft.size);
  const hasLoneCr = bytes.includes("\n") && /\r[^\r\n\0]/.test(bytes.toString("latin1"));
  return hasLoneCr ? fromBytes(bytes).replace(/^\ufeff|\r(?=\n)/g, "") : decodeTextFile(bytes);
}

function* messageChunks(build: Build, header: Header, body: Data): Generator<Buffer> {
  const kept = header.fields.filter(
    (field) =>
      !isAttachField(build.mh, field.name) &&
      !isConversionField(field) &&
      ![COPIED_FIELD, ENCLOSES_FIELD].includes(field.name),
  );
  const fields = fieldsText(build, header, kept);
  const typed = withConversions(build, header, readComposition(build, header, body));
  const content = wholeOf([...typed, ...attachments(build, header)]);
  const has8BitHeader = build.options.headerEncoding === "utf-8" && /[^\0-\x7f]/.test(fields);
  const entity = content && entityChunks(build, content, has8BitHeader);

  const deferral = build.defersEncoding ? `${DEFERRAL_FIELD}: unencoded\n` : "";
  yield toBytes(`${fields}${deferral}MIME-Version: 1.0\n`);
  yield* entity ?? [Buffer.from("Content-Type: text/plain\n")];
}

function fieldsText(build: Build, header: Header, fields: readonly Field[]): string {
  return fields.map((field) => sendableField(build, header, field)).join("");
}

function wholeOf(parts: Content[]): Content | undefined {
  return parts.length > 1 ? { type: fieldOf("multipart/mixed"), parts } : parts[0];
}
