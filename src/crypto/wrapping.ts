/** Telling signed and encrypted parts by their looks. This is all that ordinary mail costs. */
import { contentOf, isAttachment, type Part, suggestedName } from "../message/mime/part.ts";

const SIGNATURE = /^application\/(x-)?(pgp|pkcs7)-signature$/;
/** Mail about OpenPGP has the same first line above words, and not above base64. */
export const ARMOUR_START =
  /^-----BEGIN PGP (?:SIGNED MESSAGE-----|MESSAGE-----(?=(?:(?!-----)[^\n]{0,200}\n){1,9}[A-Za-z\d+/]{20}))/m;
const LONGEST_START = 2000;

export type Wrapping =
  | { kind: "detached"; content: Part; signature: Part }
  /** `label` is the part that announces the data. */
  | { kind: "pgp"; label: Part; data: Part }
  | { kind: "smime" | "inline" | "broken" };

/**
 * Exchange makes multipart/mixed of the types in RFC 1847, puts an empty text first, and may forget
 * the type of a file. So the parts count for more than the labels around them.
 */
export function wrappingOf(part: Part): Wrapping | undefined {
  const { type, parts } = part;
  if (type === "text/plain") return holdsArmour(part) ? { kind: "inline" } : undefined;
  if (type === "multipart/signed" && parts.length < 2) return { kind: "broken" };
  if (parts.length === 0) return isSmime(part) ? { kind: "smime" } : undefined;

  const at = parts.findIndex((inner) => inner.type === "application/pgp-encrypted");
  const [label, data] = at < 0 ? [] : parts.slice(at);
  if (label && data && !isAttachedFile(data)) return { kind: "pgp", label, data };

  const isLabelled = type === "multipart/signed";
  if (!isLabelled && !parts.some(isLooseSignature)) return undefined;
  const [content, signature, more] = isLabelled ? parts : parts.filter((inner) => !isBlank(inner));
  if (!content || !signature) return undefined;
  const isSigned = isLabelled || (!more && isLooseSignature(signature));
  return isSigned ? { kind: "detached", content, signature } : undefined;
}

/** Whether anything in it is signed or encrypted. An enclosed message is one of its own. */
export function holdsWrapping(part: Part): boolean {
  return wrappingOf(part) !== undefined || part.parts.some(holdsWrapping);
}

export function isBlank(part: Part): boolean {
  if (part.parts.length > 0) return part.parts.every(isBlank);
  if (!part.type.startsWith("text/")) return false;
  for (const chunk of contentOf(part))
    if (/[^ \t\r\n]/.test(chunk.toString("latin1"))) return false;
  return true;
}

/** Under any other name, it signs a file that comes with it, and not the message. */
function isLooseSignature(part: Part): boolean {
  const name = suggestedName(part)?.toLowerCase();
  if (name === "smime.p7s") return true;
  return SIGNATURE.test(part.type) && (name === undefined || name.endsWith("signature.asc"));
}

/** Some programs give any `.pgp` file the type of the label. */
function isAttachedFile({ type }: Part): boolean {
  return type !== "application/octet-stream" && type !== "text/plain";
}

function isSmime(part: Part): boolean {
  const kind = part.contentType.parameters.get("smime-type") ?? "signed-data";
  const isMessage = (suggestedName(part) ?? "").toLowerCase() === "smime.p7m";
  if (part.type === "application/octet-stream") return isMessage;
  // A file such as contract.pdf.p7m holds a document, and no MIME.
  const isFile = /\.\w+\.p7m$/i.test(suggestedName(part) ?? "");
  return /^application\/(x-)?pkcs7-mime$/.test(part.type) && /signed|envel/i.test(kind) && !isFile;
}

/** A file that is attached is the sender's to have kept as it is. */
function holdsArmour(part: Part): boolean {
  if (isAttachment(part)) return false;
  let text = "";
  for (const chunk of contentOf(part)) {
    text = text.slice(-LONGEST_START) + chunk.toString("latin1");
    if (ARMOUR_START.test(text)) return true;
  }
  return false;
}
