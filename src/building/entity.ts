/** From contents to the bytes of a MIME entity: its Content- fields, a blank line, its body. */
import { isPlainText } from "../message/field-encoder.ts";
import { encodeTransfer, withLineEnds } from "../message/mime/body-encoders.ts";
import type { Data } from "../message/mime/editable.ts";
import { formatParameterField } from "../message/mime/parameter-encoder.ts";
import type { ParameterField } from "../message/mime/parameters.ts";
import { localHostName } from "../profile/identity.ts";
import { fail } from "../system/errors.ts";
import { PROCESS_ID } from "../system/host.ts";
import { toBytes } from "../system/text.ts";
import { boundaryMaker } from "./boundary.ts";
import type { Build } from "./build.ts";
import { type Content, fieldOf, isText, type Labels } from "./content.ts";
import { fieldFor } from "./draft-header.ts";
import { chooseCarriage } from "./encoding.ts";
import { headerCharset, typedText } from "./legacy-text.ts";

interface Entity {
  fields: string;
  encoding: string;
  body: () => Iterable<Buffer>;
}

interface Numbering {
  nextId: () => string;
  nextBoundary: () => string;
}

/** `has8BitHeader` says that the message's own header is in UTF-8 (RFC 6532). */
export function entityChunks(
  build: Build,
  content: Content,
  has8BitHeader: boolean,
): Iterable<Buffer> {
  const { mh } = build;
  const stem = `${PROCESS_ID}.${Math.floor(mh.now().getTime() / 1000)}`;
  let host: string | undefined;
  // As in nmh, only a multipart has the number 0.
  let count = "parts" in content ? 0 : 1;
  const numbering = {
    nextId: () => `${stem}.${count++}@${(host ??= localHostName(mh))}`,
    nextBoundary: boundaryMaker(content),
  };
  const entity = entityOf(build, content, numbering);
  if (has8BitHeader && entity.encoding === "7bit") entity.encoding = "8bit";
  return chunksOf(entity);
}

function* chunksOf({ fields, encoding, body }: Entity): Generator<Buffer> {
  const label = encoding === "7bit" ? "" : `Content-Transfer-Encoding: ${encoding}\n`;
  yield toBytes(`${fields}${label}\n`);
  yield* body();
}

function entityOf(build: Build, content: Content, numbering: Numbering): Entity {
  // RFC 2046, 5.2.3: an external body must have an id.
  const hasId = build.options.contentIds || "external" in content;
  const labels = { ...content, id: hasId ? (content.id ?? numbering.nextId()) : "" };
  if ("parts" in content) return multipartEntity(build, labels, content.parts, numbering);
  if ("data" in content) return dataEntity(build, labels, content.data);

  const type = { ...fieldOf("message/external-body"), parameters: content.external };
  const body = (): Buffer[] => [toBytes(contentFields(build, labels))];
  return { fields: contentFields(build, { type }), encoding: "7bit", body };
}

function dataEntity(build: Build, labels: Labels, data: Data): Entity {
  const { encoding, charset } = chooseCarriage(build, labels, data);
  const type = charset ? withDefault(labels.type, "charset", charset) : labels.type;
  // RFC 2045, 6.8: text takes its canonical line ends before base64 hides them.
  const isCanonical = isText(labels) && encoding === "base64";
  return {
    fields: contentFields(build, { ...labels, type }),
    encoding,
    body: () => encodeTransfer(encoding, isCanonical ? withLineEnds("\r\n", data()) : data()),
  };
}

function multipartEntity(
  build: Build,
  labels: Labels,
  parts: readonly Content[],
  numbering: Numbering,
): Entity {
  const boundary = numbering.nextBoundary();
  const type = { ...labels.type, parameters: new Map(labels.type.parameters) };
  type.parameters.set("boundary", boundary);
  const entities = parts.map((part) => entityOf(build, part, numbering));
  const isRfc934 = build.options.rfc934 && type.value === "multipart/digest";
  return {
    fields: contentFields(build, { ...labels, type }),
    encoding: entities.some(({ encoding }) => encoding === "8bit") ? "8bit" : "7bit",
    *body() {
      for (const [index, entity] of entities.entries()) {
        yield Buffer.from(`${index > 0 || isRfc934 ? "\n" : ""}--${boundary}\n`);
        yield* chunksOf(isRfc934 ? { ...entity, fields: "", encoding: "7bit" } : entity);
      }
      yield Buffer.from(`\n--${boundary}--\n`);
    },
  };
}

function contentFields(build: Build, { type, id, description, disposition }: Labels): string {
  const parameterField = (name: string, field: ParameterField): string => {
    const comments = field.comments.filter(isPlainText);
    const parameters = new Map(field.parameters);
    const charset = headerCharset(build.mh, [...parameters.values()].join(" "));
    for (const [key, value] of parameters) parameters.set(key, typedText(build.mh, value));
    return formatParameterField(name, { value: field.value, parameters, comments }, charset);
  };
  if (id && !isPlainText(id)) fail(`invalid ID in message ${build.name}`);
  return [
    parameterField("Content-Type", type),
    id ? `Content-ID: <${id}>\n` : "",
    description ? fieldFor(build, "Content-Description", description) : "",
    disposition ? parameterField("Content-Disposition", disposition) : "",
  ].join("");
}

function withDefault(field: ParameterField, name: string, value: string): ParameterField {
  if (field.parameters.has(name)) return field;
  return { ...field, parameters: new Map([...field.parameters, [name, value]]) };
}
