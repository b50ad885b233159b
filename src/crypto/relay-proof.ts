/** Encoding content so that no relay has cause to alter it, which would break its signature (RFC 3156, 3). */
import { type Data, EditablePart } from "../message/mime/editable.ts";
import { identityEncoding, surveyContent } from "../message/mime/survey.ts";
import { parseEntity } from "./line-ends.ts";

export function makeRelayProof(part: EditablePart): void {
  part.fields = part.fields
    .filter(({ raw }) => !raw.startsWith("From "))
    .map(({ name, raw }) => ({ name, raw: `${trimmedLines(raw).filter(Boolean).join("\n")}\n` }));
  if (isRelayProof(part.body)) return;

  if (part.children.length > 0) {
    // Someone else's signature covers these very bytes.
    if (part.type === "multipart/signed") return;
    part.children.forEach(makeRelayProof);
    part.pieces = part.pieces.map((piece) => (typeof piece === "function" ? tidied(piece) : piece));
    part.setEncoding("7bit");
  } else if (part.type !== "message/rfc822" || part.isEncoded || !reencodeEnclosed(part)) {
    const isText = part.type.startsWith("text/") && !surveyContent(part.content()).hasNul;
    part.setContent(part.content, isText ? "quoted-printable" : "base64");
  }
}

/** RFC 2046, 5.2.1: only what is inside a message may be encoded. Gives whether that is enough. */
function reencodeEnclosed(part: EditablePart): boolean {
  const enclosed = EditablePart.of(parseEntity(part.body()));
  const { encoding } = enclosed;
  makeRelayProof(enclosed);
  if (enclosed.encoding !== encoding && !enclosed.find("MIME-Version")) {
    enclosed.setField("MIME-Version: 1.0\n");
  }
  if (!isRelayProof(() => enclosed.chunks())) return false;
  part.pieces = [enclosed];
  part.setEncoding("7bit");
  return true;
}

function isRelayProof(data: Data): boolean {
  const survey = surveyContent(data());
  if (identityEncoding(survey) !== "7bit" || survey.hasTrailingSpace) return false;
  return !Buffer.concat([Buffer.from("\n"), ...data()]).includes("\nFrom ");
}

/** What lies between the parts of a multipart means nothing, so it can be mended in any way. */
function tidied(gap: Data): Data {
  const text = trimmedLines(Buffer.concat([...gap()]).toString("latin1")).join("\n");
  return () => [Buffer.from(text.replace(/^From |[^\t\n -~]/gm, "?"))];
}

function trimmedLines(text: string): string[] {
  return text.split("\n").map((line) => line.trimEnd());
}
