/** Making a message into a signed or encrypted one: PGP/MIME (RFC 3156), S/MIME (RFC 8551) or inline. */
import { encodeTransfer } from "../message/mime/body-encoders.ts";
import { EditablePart } from "../message/mime/editable.ts";
import { surveyContent } from "../message/mime/survey.ts";
import { securityFields } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { uniqueName } from "../system/temporary.ts";
import { OPENPGP, type System } from "./gnupg.ts";
import { canonical, parseEntity } from "./line-ends.ts";
import { clearSign, encrypt, sign } from "./operations.ts";
import { makeRelayProof } from "./relay-proof.ts";

/** What stands outside for a subject that is hidden. */
const HIDDEN_SUBJECT = "...";

export interface Protection {
  system: System;
  /** The key that signs, if any. */
  signer: string | undefined;
  /** The keys that can read it. With none, anyone can. */
  readers: readonly string[];
  hidesSubject?: boolean;
  /** Whether plain text gets OpenPGP's armour in its body, and no MIME. */
  isInline?: boolean;
}

/** The header stays outside, without the fields that asked for this. */
export function protect(mh: Mh, draft: Iterable<Buffer>, protection: Protection): Iterable<Buffer> {
  const { signer, readers, isInline, hidesSubject } = protection;
  const typed = parseEntity(draft);
  const message = EditablePart.of(typed);
  const requests = Object.values(securityFields(mh)).map((name) => name.toLowerCase());
  message.fields = message.fields.filter(({ name }) => !requests.includes(name.toLowerCase()));

  if (isInline && !hidesSubject && message.type === "text/plain" && !message.isEncoded) {
    const text = Buffer.concat([...message.body()]);
    const isSignedOnly = signer !== undefined && readers.length === 0;
    const armour = isSignedOnly
      ? clearSign(mh, text, signer)
      : encrypt(mh, OPENPGP, text, readers, signer);
    // With its dashes, the armour would pass for the end of a header that has none.
    const gap = Buffer.from(typed.header.end === typed.header.bodyStart ? "\n" : "");
    message.pieces = [() => [gap, armour]];
    return message.chunks();
  }

  const { fields, body } = wrapped(mh, takeContent(message, protection), protection);
  for (const field of ["MIME-Version: 1.0", ...fields]) message.setField(`${field}\n`);
  message.pieces = [() => body];
  return message.chunks();
}

/** Moves the body, and the fields that describe it, to a part of their own. */
function takeContent(message: EditablePart, { readers, hidesSubject }: Protection): Buffer {
  const content = message.blank();
  content.fields = message.fields.filter(({ name }) => /^Content-/i.test(name));
  content.pieces = message.pieces;
  message.fields = message.fields.filter((field) => !content.fields.includes(field));
  if (!content.find("Content-Type")) {
    const { has8Bit, isUtf8 } = surveyContent(content.body());
    const charset = has8Bit ? (isUtf8 ? "UTF-8" : "unknown-8bit") : "us-ascii";
    content.setField(`Content-Type: text/plain; charset="${charset}"\n`);
  }
  const subject = message.find("Subject");
  if (subject && hidesSubject && readers.length > 0) {
    content.setParameter("protected-headers", "v1");
    content.setField(subject.raw);
    message.setField(`Subject: ${HIDDEN_SUBJECT}\n`);
  }
  makeRelayProof(content);
  content.endLastLine();
  return Buffer.concat([...content.chunks()]);
}

interface Entity {
  /** Each without its line end. */
  fields: string[];
  body: Buffer[];
}

function wrapped(mh: Mh, content: Buffer, { system, signer, readers }: Protection): Entity {
  if (signer !== undefined && readers.length === 0) return signed(mh, system, content, signer);
  if (system === OPENPGP) {
    const armour = encrypt(mh, system, canonical(content), readers, signer);
    return multipart("encrypted", 'protocol="application/pgp-encrypted"', [
      bytesOf(entity(["Content-Type: application/pgp-encrypted"], "Version: 1\n")),
      bytesOf(entity(["Content-Type: application/octet-stream"], armour)),
    ]);
  }
  const inner = signer === undefined ? content : bytesOf(signed(mh, system, content, signer));
  const data = encrypt(mh, system, canonical(inner), readers);
  return smimeFile("application/pkcs7-mime; smime-type=enveloped-data", "smime.p7m", data);
}

function signed(mh: Mh, system: System, content: Buffer, key: string): Entity {
  const { signature, micalg } = sign(mh, system, canonical(content), key);
  const type = `application/${system === OPENPGP ? "pgp" : "pkcs7"}-signature`;
  const part =
    system === OPENPGP
      ? entity([`Content-Type: ${type}; name="signature.asc"`], signature)
      : smimeFile(type, "smime.p7s", signature);
  return multipart("signed", `protocol="${type}"; micalg=${micalg}`, [content, bytesOf(part)]);
}

function multipart(subtype: string, parameters: string, parts: readonly Buffer[]): Entity {
  const boundary = `=_${uniqueName()}${uniqueName()}`;
  const pieces = parts.flatMap((part) => [`--${boundary}\n`, part, "\n"]);
  const type = `Content-Type: multipart/${subtype}; boundary="${boundary}";\n\t${parameters}`;
  return entity([type], ...pieces, `--${boundary}--\n`);
}

function smimeFile(type: string, name: string, data: Buffer): Entity {
  const fields = [
    `Content-Type: ${type};\n\tname="${name}"`,
    "Content-Transfer-Encoding: base64",
    `Content-Disposition: attachment; filename="${name}"`,
  ];
  return entity(fields, ...encodeTransfer("base64", [data]));
}

function entity(fields: string[], ...body: (string | Buffer)[]): Entity {
  return { fields, body: body.map((piece) => Buffer.from(piece)) };
}

function bytesOf({ fields, body }: Entity): Buffer {
  return Buffer.concat([Buffer.from(`${fields.join("\n")}\n\n`), ...body]);
}
