import { characterWidth, displayWidth } from "../display.ts";

export interface Width {
  /** 0 for none; negative to pad on the other side. */
  columns: number;
  fill: string;
}

/** Runs of white space and control characters. Spaces that do not break are left alone. */
const BLANKS = /[\0- \x7f-\x9f\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]+/g;

/** The output of a format. Whatever would pass its width is dropped. */
export class Line {
  text = "";
  /** The columns that are left. */
  room: number;

  constructor(width: number) {
    this.room = width;
  }

  /** Adds text as it is. */
  literal(text: string): void {
    const shown = clip(text, this.room);
    this.text += shown;
    this.room = shown.length < text.length ? 0 : this.room - displayWidth(shown);
  }

  /** Adds text that takes no room, such as a terminal's escape sequence. */
  invisible(text: string): void {
    this.text += text;
  }

  /** Adds text on one line, with single spaces and none in front; in exactly `width`, if given. */
  string(text: string, width?: Width): void {
    if (this.room === 0) return;
    const compressed = text.replace(BLANKS, " ").replace(/^ /, "");
    if (!width?.columns) {
      this.literal(compressed);
      return;
    }

    const columns = Math.abs(width.columns);
    const shown = clip(compressed, columns);
    const padding = width.fill.repeat(Math.min(columns - displayWidth(shown), this.room));
    this.literal(width.columns < 0 ? padding + shown : shown + padding);
  }

  /** A number too long for `width` shows its last digits after a question mark. */
  number(value: number, width?: Width): void {
    const digits = String(value);
    if (!width?.columns) {
      this.literal(digits);
      return;
    }

    const columns = Math.abs(width.columns);
    if (columns > this.room) return;
    if (digits.length > columns) this.literal(`?${digits.slice(digits.length - columns + 1)}`);
    else if (width.columns < 0) this.literal(digits.padEnd(columns));
    else if (value < 0 && width.fill === "0")
      this.literal(`-${digits.slice(1).padStart(columns - 1, "0")}`);
    else this.literal(digits.padStart(columns, width.fill));
  }
}

/** The longest start of `text` that fits in `columns`. */
export function clip(text: string, columns: number): string {
  if (!/[^\0-\u02ff]/.test(text)) return text.length > columns ? text.slice(0, columns) : text;
  let end = 0;
  let used = 0;
  for (const character of text) {
    used += characterWidth(character);
    if (used > columns) break;
    end += character.length;
  }
  return text.slice(0, end);
}
