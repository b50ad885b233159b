/** The second stage for a reply whose text was left unencoded so that the user could edit it. */
import { EditablePart } from "../message/mime/editable.ts";
import { parseMessage } from "../message/mime/part.ts";
import type { Source } from "../message/source.ts";
import type { Build } from "./build.ts";
import { sendableField } from "./draft-header.ts";
import { chooseCarriage } from "./encoding.ts";

export const DEFERRAL_FIELD = "Nmh-check-text-encoding";

export function encodeDeferredText(build: Build, draft: Source): Iterable<Buffer> {
  const message = EditablePart.of(parseMessage(draft));
  const { header } = message;
  message.fields = header.fields
    .filter((field) => field !== header.find(DEFERRAL_FIELD))
    .map((field) => ({ name: field.name, raw: sendableField(build, header, field) }));
  encodeText(build, message);
  return message.chunks();
}

function encodeText(build: Build, part: EditablePart): void {
  if (part.type.startsWith("multipart/")) {
    for (const child of part.children) encodeText(build, child);
    if (part.children.some(({ encoding }) => encoding === "8bit")) part.setEncoding("8bit");
  } else if (part.type.startsWith("text/") && /^[78]bit$/.test(part.encoding)) {
    const { content, contentType } = part;
    const { encoding, charset } = chooseCarriage(build, { type: contentType }, content);
    const label = contentType.parameters.get("charset")?.toLowerCase() ?? "us-ascii";
    if (charset && charset !== label && label === "us-ascii") part.setParameter("charset", charset);
    part.setContent(content, encoding);
  }
}
