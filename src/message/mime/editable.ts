/** A message being altered. What is not changed comes out byte for byte, and is not held in memory. */
import { fromBytes, toBytes } from "../../system/text.ts";
import { type Header, readHeader } from "../header.ts";
import { bufferSource, chunksOf } from "../source.ts";
import { encodeTransfer, withFinalLineEnd, withLineEnds } from "./body-encoders.ts";
import { formatParameterField } from "./parameter-encoder.ts";
import { type ParameterField, parseParameterField } from "./parameters.ts";
import type { Part } from "./part.ts";
import { decodeTransfer, needsDecoding } from "./transfer-encodings.ts";

/** Gives the bytes from their start, each time that it is called. */
export type Data = () => Iterable<Buffer>;

interface EditableField {
  readonly name: string;
  /** The whole field, with its name and its line end. */
  readonly raw: string;
}

type Piece = Data | EditablePart;

export class EditablePart {
  /** That of the header as it was found, which new lines follow. */
  lineEnd: "\n" | "\r\n" = "\n";
  /** What precedes the first field, such as a byte-order mark, and what ends the header. */
  private margins = { before: "", after: "\n" };
  private readonly original: { fields: readonly EditableField[]; pieces: readonly Piece[] };
  private parsed?: { fields: readonly EditableField[]; header: Header };

  constructor(
    public fields: readonly EditableField[],
    /** The body: bytes as they are stored, and the parts between them. */
    public pieces: readonly Piece[],
    /** What holds where the Content-Type is missing or senseless. */
    private readonly defaultType = "text/plain",
  ) {
    this.original = { fields, pieces };
  }

  static of(part: Part): EditablePart {
    const { source, header, end } = part;
    const range =
      (start: number, stop: number): Data =>
      () =>
        chunksOf(source, start, stop);
    const text = (start: number, stop: number): string =>
      fromBytes(source.read(start, stop - start));

    let position = header.bodyStart;
    const pieces = part.parts.flatMap((child) => {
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

  get isEdited(): boolean {
    const { fields, pieces } = this.original;
    const isOwnEdited = fields !== this.fields || pieces !== this.pieces;
    return isOwnEdited || this.children.some((child) => child.isEdited);
  }

  /** The fields as they are now. */
  get header(): Header {
    const { fields } = this;
    if (this.parsed?.fields !== fields) {
      this.parsed = { fields, header: readHeader(bufferSource(toBytes(rawText(fields)))) };
    }
    return this.parsed.header;
  }

  get contentType(): ParameterField {
    const field = parseParameterField(this.header.get("Content-Type") ?? "");
    return /^[^/]+\/[^/]+$/.test(field.value) ? field : { ...field, value: this.defaultType };
  }

  /** Such as `text/plain`, in lower case. */
  get type(): string {
    return this.contentType.value.toLowerCase();
  }

  get encoding(): string {
    const label = this.header.get("Content-Transfer-Encoding") ?? "7bit";
    return parseParameterField(label).value.toLowerCase();
  }

  get isEncoded(): boolean {
    return needsDecoding(this.encoding);
  }

  /** The parts of a multipart. */
  get children(): EditablePart[] {
    return this.pieces.filter((piece) => piece instanceof EditablePart);
  }

  /** The body as it is now. Later changes to this part do not affect it. */
  get body(): Data {
    const { pieces } = this;
    return function* () {
      for (const piece of pieces) yield* piece instanceof EditablePart ? piece.chunks() : piece();
    };
  }

  /** The same, without its transfer encoding. */
  get content(): Data {
    const { encoding, body } = this;
    return () => decodeTransfer(encoding, body());
  }

  *chunks(): Generator<Buffer> {
    yield toBytes(this.margins.before + rawText(this.fields) + this.margins.after);
    yield* this.body();
  }

  find(name: string): EditableField | undefined {
    return this.fields.find((field) => field.name.toLowerCase() === name.toLowerCase());
  }

  /** Puts a whole field in place of `old`, or of the first with its name, or else last. */
  setField(text: string, old?: EditableField): void {
    const field = this.fieldOf(text);
    const replaced = old ?? this.find(field.name);
    if (replaced) this.fields = this.fields.map((each) => (each === replaced ? field : each));
    else this.insertField(text);
  }

  insertField(text: string, before?: EditableField): void {
    const place = before ? this.fields.indexOf(before) : this.fields.length;
    const closed = this.fields.map((each) =>
      each.raw.endsWith("\n") ? each : this.fieldOf(`${each.raw}\n`),
    );
    this.fields = closed.toSpliced(place, 0, this.fieldOf(text));
    this.margins.after ||= this.lineEnd;
  }

  /** Changes only the label. */
  setEncoding(encoding: string): void {
    if (encoding !== this.encoding) this.setField(`Content-Transfer-Encoding: ${encoding}\n`);
  }

  /** Leaves the parameters as they are written. */
  setType(type: string): void {
    const rest = /;.*/s.exec(this.find("Content-Type")?.raw ?? "")?.[0] ?? "\n";
    this.setField(`Content-Type: ${type}${rest}`);
  }

  setParameter(name: string, value: string): void {
    const { contentType } = this;
    contentType.parameters.set(name, value);
    this.setField(formatParameterField("Content-Type", contentType));
  }

  setContent(data: Data, encoding: string): void {
    this.setEncoding(encoding);
    const encoded: Data = () => withLineEnds(this.lineEnd, encodeTransfer(encoding, data()));
    this.pieces = [this.isEncoded ? encoded : data];
  }

  endLastLine(): void {
    const last = this.pieces.at(-1);
    if (typeof last !== "function") return;
    this.pieces = this.pieces.with(-1, () => withFinalLineEnd(last(), this.lineEnd));
  }

  /** A new part with no fields and no body, whose lines end as this one's do. */
  blank(): EditablePart {
    const part = new EditablePart([], []);
    part.lineEnd = part.margins.after = this.lineEnd;
    return part;
  }

  /** Gives a multipart other parts, between the same preamble and epilogue. */
  setChildren(children: readonly EditablePart[]): void {
    const delimiter = this.literal(`\n--${this.contentType.parameters.get("boundary") ?? ""}\n`);
    const inner = children.flatMap((child) => [delimiter, child]).slice(1);
    this.pieces = [...this.pieces.slice(0, 1), ...inner, ...this.pieces.slice(-1)];
  }

  /** Becomes a multipart of `type`. `arrange` is given a part with what this one has held. */
  enclose(type: string, boundary: string, arrange: (own: EditablePart) => EditablePart[]): void {
    const isContentField = ({ name }: EditableField): boolean => /^Content-/i.test(name);
    const own = this.blank();
    [own.fields, own.pieces] = [this.fields.filter(isContentField), this.pieces];
    this.fields = this.fields.filter((field) => !isContentField(field));
    this.insertField(`Content-Type: ${type}; boundary="${boundary}"\n`);
    this.pieces = [this.literal(`--${boundary}\n`), this.literal(`\n--${boundary}--\n`)];
    this.setChildren(arrange(own));
  }

  private fieldOf(text: string): EditableField {
    return { name: text.slice(0, text.indexOf(":")), raw: text.replace(/\r?\n/g, this.lineEnd) };
  }

  private literal(text: string): Data {
    return () => [toBytes(text.replaceAll("\n", this.lineEnd))];
  }
}

function rawText(fields: readonly EditableField[]): string {
  return fields.map(({ raw }) => raw).join("");
}
