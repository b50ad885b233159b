/** A message being altered. What is not changed comes out byte for byte, and is not held in memory. */
import { fromBytes, toBytes } from "../../system/text.ts";
import { type Header, readHeader } from "../header.ts";
import { bufferSource, chunksOf } from "../source.ts";
import { encodeTransfer, withLineEnds } from "./body-encoders.ts";
import { formatParameterField } from "./parameter-encoder.ts";
import { type ParameterField, parseParameterField } from "./parameters.ts";
import type { Part } from "./part.ts";
import { decodeTransfer } from "./transfer-encodings.ts";

/** Gives the bytes from their start, each time that it is called. */
export type Data = () => Iterable<Buffer>;

export interface EditableField {
  readonly name: string;
  /** The whole field, with its name and its line end. */
  readonly raw: string;
}

export class EditablePart {
  /** What precedes the first field, such as a byte-order mark, and what ends the header. */
  private margins = { before: "", after: "\n" };
  /** That of the header as it was found, which new lines follow. */
  lineEnd: "\n" | "\r\n" = "\n";

  constructor(
    public fields: EditableField[],
    /** The body: bytes as they are stored, and the parts between them. */
    public pieces: (Data | EditablePart)[],
    private readonly defaultType = "text/plain",
  ) {}

  static of(part: Part): EditablePart {
    const { source, header, end } = part;
    const range =
      (start: number, stop: number): Data =>
      () =>
        chunksOf(source, start, stop);
    const text = (start: number, stop: number): string =>
      fromBytes(source.read(start, stop - start));

    let position = header.bodyStart;
    const pieces = (part.enclosed ? [part.enclosed] : part.parts).flatMap((child) => {
      const gap = range(position, child.header.start);
      position = child.end;
      return [gap, EditablePart.of(child)];
    });
    const fields = header.fields.map((field) => ({ ...field, raw: fromBytes(header.raw(field)) }));
    const editable = new EditablePart(fields, [...pieces, range(position, end)], part.type);
    const before = text(header.start, header.start + (header.fields[0]?.start ?? 0));
    editable.margins = { before, after: text(header.end, header.bodyStart) };
    if ((fields[0]?.raw ?? editable.margins.after).endsWith("\r\n")) editable.lineEnd = "\r\n";
    return editable;
  }

  /** The fields as they are now. */
  get header(): Header {
    return readHeader(bufferSource(toBytes(this.fields.map(({ raw }) => raw).join(""))));
  }

  get contentType(): ParameterField {
    return parseParameterField(this.header.get("Content-Type") ?? this.defaultType);
  }

  /** Such as `text/plain`, in lower case. */
  get type(): string {
    return this.contentType.value.toLowerCase();
  }

  get encoding(): string {
    const label = this.header.get("Content-Transfer-Encoding") ?? "7bit";
    return parseParameterField(label).value.toLowerCase();
  }

  get children(): EditablePart[] {
    return this.pieces.filter((piece) => piece instanceof EditablePart);
  }

  /** This part and all those inside it, in order. */
  get family(): EditablePart[] {
    return [this, ...this.children.flatMap((child) => child.family)];
  }

  /** The body as it is now, without its transfer encoding. Later changes do not affect it. */
  get content(): Data {
    const { encoding, pieces } = this;
    return () => decodeTransfer(encoding, chunksOfPieces(pieces));
  }

  setContent(data: Data, encoding: string): void {
    const isEncoded = encoding === "base64" || encoding === "quoted-printable";
    const encoded = (): Iterable<Buffer> =>
      withLineEnds(this.lineEnd, encodeTransfer(encoding, data()));
    this.pieces = [isEncoded ? encoded : data];
    this.setEncoding(encoding);
  }

  /** Changes only the label. */
  setEncoding(encoding: string): void {
    if (encoding !== this.encoding) this.setField(`Content-Transfer-Encoding: ${encoding}\n`);
  }

  setParameter(name: string, value: string): void {
    const { contentType } = this;
    contentType.parameters.set(name, value);
    this.setField(formatParameterField("Content-Type", contentType));
  }

  /** Puts a whole field, whose lines end in LF, in place of `old`, or else last. */
  setField(field: string, old?: EditableField): void {
    const name = field.slice(0, field.indexOf(":"));
    const made = { name, raw: field.replaceAll("\n", this.lineEnd) };
    const replaced = old ?? this.find(name);
    if (replaced) this.fields[this.fields.indexOf(replaced)] = made;
    else this.fields = [...this.fields.map((each) => this.closed(each)), made];
  }

  find(name: string): EditableField | undefined {
    return this.fields.find((field) => field.name.toLowerCase() === name.toLowerCase());
  }

  *chunks(): Generator<Buffer> {
    const { before, after } = this.margins;
    yield toBytes(before + this.fields.map(({ raw }) => raw).join("") + after);
    yield* chunksOfPieces(this.pieces);
  }

  private closed({ name, raw }: EditableField): EditableField {
    return { name, raw: raw.endsWith("\n") ? raw : raw + this.lineEnd };
  }
}

function* chunksOfPieces(pieces: readonly (Data | EditablePart)[]): Generator<Buffer> {
  for (const piece of pieces) yield* piece instanceof EditablePart ? piece.chunks() : piece();
}
