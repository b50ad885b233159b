/** Undoes the framing of a POP message as it arrives: CRLF, doubled dots and the final dot. */
export class DotDecoder {
  /** What came after the final dot, once that has been seen. */
  rest: Buffer | undefined;
  /** The end of the input so far, whose meaning depends on what follows. */
  private held = "";
  private isAtLineStart = true;

  decode(bytes: Buffer): Buffer {
    // One character of context lets the patterns see a line's start at the edge of a chunk.
    const text = (this.isAtLineStart ? "\n" : "-") + this.held + bytes.toString("latin1");
    const end = /\n\.\r?\n/.exec(text);
    this.held = end ? "" : (/(?<=\n)\.\r?$|\r$/.exec(text.slice(-3))?.[0] ?? "");
    if (end) this.rest = Buffer.from(text.slice(end.index + end[0].length), "latin1");

    const settled = text.slice(0, end ? end.index + 1 : text.length - this.held.length);
    this.isAtLineStart = settled.endsWith("\n");
    const decoded = settled.replaceAll("\n.", "\n").slice(1).replaceAll("\r\n", "\n");
    return Buffer.from(decoded, "latin1");
  }
}
