/** A message with its protection undone, for those who read it, quote it or search it. */
import type { Header } from "../message/header.ts";
import { EditablePart } from "../message/mime/editable.ts";
import type { Part } from "../message/mime/part.ts";
import type { Mh } from "../profile/mh.ts";
import { uniqueName } from "../system/temporary.ts";
import { fromBytes } from "../system/text.ts";
import { endOf, faultsOf, type Notice, noticesOf, partlyNotice } from "./notices.ts";
import { isDecrypted, type Seal, type SealedPart, sealsIn, sealsOn, wholeParts } from "./seals.ts";
import { Unsealer } from "./unseal.ts";

const SUBJECT = /^Subject$/i;

export class OpenedMessage {
  readonly content: Part;
  /** The outermost first. */
  readonly seals: Seal[];
  /** Those that cover all that there is to read. */
  readonly wholeSeals: Seal[];
  /** The header that the sender put inside those, if it has a Subject. */
  readonly protectedHeader: Header | undefined;
  /** What they cover, without the blank parts that may stand around it. */
  private readonly covered: Part;

  constructor(
    mh: Mh,
    private readonly stored: Part,
    { verifies }: { verifies: boolean },
  ) {
    this.content = new Unsealer(mh, stored.header, verifies).unseal(stored);
    this.seals = sealsIn(this.content);
    const covering = wholeParts(this.content).filter((part) => sealsOn(part).length > 0);
    this.wholeSeals = covering.flatMap(sealsOn);
    this.covered = covering[0] ?? this.content;
    this.protectedHeader = (covering[0] ? wholeParts(covering[0]) : [])
      .map(({ header }) => header)
      .findLast((header) => header !== stored.header && header.find("Subject"));
  }

  /** The message's own, with the protected Subject. */
  get header(): Header {
    const outside = this.outside(SUBJECT);
    // It describes the wrapping, which is gone.
    if (this.isDecrypted)
      outside.fields = outside.fields.filter(({ name }) => !/^Content-Disposition$/i.test(name));
    return outside.isEdited ? outside.header : this.stored.header;
  }

  get hidesSubject(): boolean {
    return this.header.get("Subject") !== this.stored.header.get("Subject");
  }

  get isDecrypted(): boolean {
    return this.seals.some(isDecrypted);
  }

  /** If only a part was decrypted, a stranger may have put it there to have it read back to them. */
  get isSafeToQuote(): boolean {
    return this.seals.every((seal) => !isDecrypted(seal) || this.wholeSeals.includes(seal));
  }

  get faults(): string[] {
    return faultsOf(this.seals);
  }

  /** What goes around the whole message. No text of its own can get above its header. */
  get notices(): { before: Notice[]; after: Notice[] } {
    const partly = this.seals.filter((seal) => !this.wholeSeals.includes(seal)).map(partlyNotice);
    const once = new Map(partly.map((notice) => [notice.text, notice]));
    const { before, after } = around(this.wholeSeals);
    return { before: [...before, ...once.values()], after: after.slice(-1) };
  }

  /** What goes around a part, for the seals that cover only that. */
  noticesAround(part: Part): { before: Notice[]; after: Notice[] } {
    return around(sealsOn(part).filter((seal) => !this.wholeSeals.includes(seal)));
  }

  /** As a message of its own. The protected fields that `names` matches replace the outer ones. */
  inClear(names = SUBJECT): Buffer {
    const message = this.outside(names);
    const content = flattened(this.covered);
    const isContent = ({ name }: { name: string }): boolean => /^Content-/i.test(name);
    message.fields = message.fields.filter((field) => !isContent(field));
    message.setField("MIME-Version: 1.0\n");
    message.fields = [...message.fields, ...content.fields.filter(isContent)];
    message.pieces = content.pieces;
    return Buffer.concat([...message.chunks()]);
  }

  /** The same for a draft, if there is anything to gain by it and nothing to lose. */
  quotable(): Buffer | undefined {
    const isOpen = this.wholeSeals.some((seal) => isDecrypted(seal) || !seal.decryption);
    return isOpen && this.isSafeToQuote ? this.inClear() : undefined;
  }

  private outside(names: RegExp): EditablePart {
    const message = EditablePart.of(this.stored);
    const inner = this.protectedHeader;
    for (const field of inner?.fields ?? []) {
      if (inner && names.test(field.name)) message.setField(fromBytes(inner.raw(field)));
    }
    return message;
  }
}

function around(seals: readonly Seal[]): { before: Notice[]; after: Notice[] } {
  return { before: seals.flatMap(noticesOf), after: seals.toReversed().map(endOf) };
}

/** The parts of an opened multipart lie in several places, and are put between new boundaries. */
function flattened(part: SealedPart): EditablePart {
  if (part.withSignature) return EditablePart.of(part.withSignature);
  if (part.parts.flatMap(sealsIn).length === 0) return EditablePart.of(part);
  const multipart = new EditablePart([], []);
  const type = part.type === "multipart/signed" ? "multipart/mixed" : part.type;
  multipart.enclose(type, `=_${uniqueName()}${uniqueName()}`, () => part.parts.map(flattened));
  return multipart;
}
