/** Putting in place of each signed or encrypted part what is inside it. Nothing touches the disk. */
import { isAscii, isUtf8 } from "node:buffer";
import type { Header } from "../message/header.ts";
import { formatParameterField } from "../message/mime/parameter-encoder.ts";
import { contentOf, parseMessage, type Part, suggestedName } from "../message/mime/part.ts";
import { bufferSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { OPENPGP, SMIME, type System } from "./gnupg.ts";
import { canonical, holdsBinary, local, parseEntity } from "./line-ends.ts";
import { keyless, open, verify } from "./operations.ts";
import { type Seal, sealed, type SealedPart, sealsIn } from "./seals.ts";
import type { Signature } from "./signatures.ts";
import { judge } from "./verdicts.ts";
import { ARMOUR_START, isBlank, wrappingOf } from "./wrapping.ts";

/** Each costs a run of GnuPG, and data can be made to hold itself. Any more stay as they are. */
const MOST_SEALS = 100;
const ARMOUR_END = /^-----END PGP (?:SIGNATURE|MESSAGE)-----[ \t\r]*(?:\n|$)/;
const ARMOUR_LINE = new RegExp(`${ARMOUR_START.source}|${ARMOUR_END.source}`, "gm");

export class Unsealer {
  private count = 0;

  constructor(
    private readonly mh: Mh,
    /** That of the message, which names the sender. */
    private readonly header: Header,
    /** If not, what is signed and can be read as it is stays as it is. */
    private readonly verifies: boolean,
  ) {}

  unseal(part: Part): SealedPart {
    const wrapping = this.count < MOST_SEALS ? wrappingOf(part) : undefined;
    if (wrapping?.kind === "inline") return this.inline(part);
    if (wrapping?.kind === "smime") return this.opened(SMIME, part, part);
    if (wrapping?.kind === "broken" && this.verifies) return this.broken(systemOf(part), part);
    if (wrapping?.kind === "pgp") {
      const { label, data } = wrapping;
      const others = part.parts.filter((inner) => inner !== label && inner !== data);
      if (others.every(isBlank)) return this.opened(OPENPGP, data, part);
      // An empty text takes the label's place, so that the other parts keep their numbers.
      const parts = part.parts
        .map((inner) => (inner === label ? parseMessage(bufferSource(Buffer.from("\n"))) : inner))
        .map((inner) => (inner === data ? this.opened(OPENPGP, data, data) : this.unseal(inner)));
      return mixed(part, parts);
    }
    if (wrapping?.kind === "detached" && this.verifies) {
      const { content, signature } = wrapping;
      const parts = part.parts
        .filter((inner) => inner !== signature)
        .map((inner) =>
          inner === content
            ? this.verified(systemOf(part, signature), content, signature)
            : this.unseal(inner),
        );
      return {
        ...mixed(part, parts),
        withSignature: parts.flatMap(sealsIn).length === 1 ? part : undefined,
      };
    }
    const parts = part.parts.map((inner) => this.unseal(inner));
    return parts.every((inner, index) => inner === part.parts[index]) ? part : { ...part, parts };
  }

  /** What `data` holds, or else `wrapper` with a seal that says why not. */
  private opened(system: System, data: Part, wrapper: Part): Part {
    const { content, seal } = this.open(system, bytesOf(data));
    if (!content) return sealed(wrapper, seal);
    const inner = parseEntity([content]);
    // CMS has no integrity check, and a changed byte may ruin the very field that says "signed".
    const isRuined =
      system === SMIME &&
      !/^(text|message)\//i.test(inner.header.get("Content-Type") ?? "") &&
      inner.parts.length === 0 &&
      /\nContent-Type: application\/(x-)?pkcs7-sig/i.test(content.toString("latin1"));
    const opened = isRuined ? this.broken(system, inner) : this.unseal(inner);
    return sealed({ ...opened, storedAt: wrapper.parts.indexOf(data) + 1 }, seal);
  }

  /** A part that was signed, and whose signature can no longer be found. */
  private broken(system: System, part: Part): Part {
    return sealed(part, this.sealOf(system, keyless("bad")));
  }

  private open(system: System, data: Buffer): { content?: Buffer; seal: Seal } {
    const { content, decryption, signatures } = open(this.mh, system, data);
    return { content, seal: { ...this.sealOf(system, signatures), decryption } };
  }

  private verified(system: System, content: Part, signaturePart: Part): Part {
    const signature = bytesOf(signaturePart);
    const { source, header, end } = content;
    const bytes = source.read(header.start, end - header.start);
    const check = (data: Buffer): Signature[] => verify(this.mh, system, data, signature);
    const isBad = (found: Signature[]): boolean => found.some(({ state }) => state === "bad");

    let signatures = check(canonical(bytes));
    // Binary content is signed as it is, and RFC 3156 says that blanks at a line's end are a relay's.
    const other = isBad(signatures) && (holdsBinary(content) ? bytes : untrailed(system, bytes));
    const again = other ? check(other) : signatures;
    const isMended = other && !isBad(again);
    if (isMended) signatures = again;
    const seal = this.sealOf(system, signatures);
    return sealed(this.unseal(isMended ? parseEntity([other]) : content), seal);
  }

  /** Only what gpg gives back is sealed: text can hide in the armour as well as around it. */
  private inline(part: Part): Part {
    const text = bytesOf(part).toString("latin1");
    const slice = (start: number, end?: number): Buffer =>
      Buffer.from(text.slice(start, end), "latin1");
    const pieces: Part[] = [];
    let [done, start] = [0, -1];
    for (const { 0: line, index } of text.matchAll(ARMOUR_LINE)) {
      if (line.includes("BEGIN")) start = line.includes("SIGNED") && !this.verifies ? -1 : index;
      if (line.includes("BEGIN") || start < 0 || this.count >= MOST_SEALS) continue;
      const armour = slice(start, index + line.length);
      const { content = armour, seal } = this.open(OPENPGP, armour);
      const before = textLike(part, slice(done, start));
      if (!isBlank(before)) pieces.push(before);
      const inner = textLike(part, content);
      pieces.push(sealed(seal.decryption === "decrypted" ? this.unseal(inner) : inner, seal));
      [done, start] = [index + line.length, -1];
    }
    const after = textLike(part, slice(done));
    const [first = part, ...more] = isBlank(after) || done === 0 ? pieces : [...pieces, after];
    return more.length === 0 ? first : mixed(part, [first, ...more]);
  }

  private sealOf(system: System, signatures: readonly Signature[]): Seal {
    this.count++;
    const verdicts = signatures.map((each) => judge(this.mh, system, this.header, each));
    return { system, verdicts };
  }
}

function systemOf(...parts: Part[]): System {
  const labels = parts.map(({ header }) => header.get("Content-Type")).join();
  return /pkcs7|\.p7s/i.test(labels + parts.map(suggestedName).join()) ? SMIME : OPENPGP;
}

function bytesOf(part: Part): Buffer {
  return Buffer.concat([...contentOf(part)]);
}

function mixed(part: Part, parts: Part[]): Part {
  return { ...part, type: "multipart/mixed", parts };
}

/** Undefined if there are no blanks to remove. */
function untrailed(system: System, bytes: Buffer): Buffer | undefined {
  const text = canonical(bytes).toString("latin1");
  const trimmed = text.replace(/(?<![ \t])[ \t]+(?=\r\n)/g, "");
  return system === OPENPGP && trimmed !== text ? Buffer.from(trimmed, "latin1") : undefined;
}

/** Senders label the armour, which is ASCII, and not the text within. */
function textLike({ contentType }: Part, text: Buffer): Part {
  const parameters = new Map(contentType.parameters);
  if (isUtf8(text) && !isAscii(text)) parameters.set("charset", "utf-8");
  const type = formatParameterField("Content-Type", { ...contentType, parameters });
  const encoding = isAscii(text) ? "" : "Content-Transfer-Encoding: 8bit\n";
  return parseMessage(
    bufferSource(Buffer.concat([Buffer.from(`${type}${encoding}\n`), local(text)])),
  );
}
