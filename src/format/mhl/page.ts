import { displayWidth } from "../../system/columns.ts";

const TAB_STOP = 8;

/** How the lines of one component are folded and cut short. */
export interface Bounds {
  /** A line is folded before it reaches this column. */
  width: number;
  /** The most lines to print. */
  length: number;
  overflowOffset: number;
  overflowText: string;
}

/** mhl's output, which knows the column that it has reached. */
export class Page {
  /** The indentation of the next text, if that starts a line. */
  margin = 0;
  private text = "";
  private column = 0;
  private bounds: Bounds = { width: Infinity, length: 0, overflowOffset: 0, overflowText: "" };
  private linesLeft = 0;

  /** With `stuffsDashes`, a dash that starts a line gets `- ` before it (RFC 934). */
  constructor(private readonly stuffsDashes: boolean) {}

  begin(bounds: Bounds): void {
    this.bounds = bounds;
    this.linesLeft = bounds.length;
    this.margin = 0;
  }

  /** What has been put since the last call. */
  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }

  put(text: string): void {
    const indentation = this.column === 0 ? indent(this.margin) : "";
    this.margin = 0;
    // Runs of plain characters are placed whole, which is what makes a long body quick.
    if (indentation === "" && !/[^ -~]/.test(text)) {
      this.putPlain(text);
      return;
    }
    for (const run of (indentation + text).match(/[ -~]+|[^]/gu) ?? []) {
      if (/^[ -~]/.test(run)) this.putPlain(run);
      else this.putCharacter(run);
    }
  }

  private putPlain(run: string): void {
    for (let start = 0; start < run.length && this.linesLeft > 0;) {
      if (this.column + 1 >= this.bounds.width) this.overflow();
      if (this.linesLeft === 0) return;
      if (this.column === 0 && this.stuffsDashes && run[start] === "-") this.text += "- ";
      const piece = run.slice(start, start + Math.max(1, this.bounds.width - 1 - this.column));
      this.text += piece;
      this.column += piece.length;
      start += piece.length;
    }
  }

  private putCharacter(character: string): void {
    if (this.columnAfter(character) >= this.bounds.width) this.overflow();
    if (this.linesLeft === 0) return;
    if (character === "\n") this.linesLeft--;
    this.column = this.columnAfter(character);
    this.text += character;
  }

  private columnAfter(character: string): number {
    if (character === "\n" || character === "\r") return 0;
    if (character === "\t") return this.column - (this.column % TAB_STOP) + TAB_STOP;
    return this.column + (character === "\b" ? -1 : Math.max(1, displayWidth(character)));
  }

  private overflow(): void {
    const { bounds } = this;
    this.bounds = { ...bounds, width: Infinity };
    this.putCharacter("\n");
    this.margin = bounds.overflowOffset;
    this.put(bounds.overflowText);
    this.bounds = bounds;
  }
}

function indent(columns: number): string {
  if (columns <= 0) return "";
  return "\t".repeat(Math.floor(columns / TAB_STOP)) + " ".repeat(columns % TAB_STOP);
}
