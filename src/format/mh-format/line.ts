import { characterWidth, displayWidth } from "../../system/columns.ts";
import { harmless } from "../display.ts";

export interface Width {
  /** 0 for none; negative to pad on the other side. */
  columns: number;
  fill: string;
}

export const NO_WIDTH: Width = { columns: 0, fill: " " };

const WIDE_BLANK = /[\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]/;

/** The output of a format. Whatever would pass its width is dropped. */
export class Line {
  text = "";
  /** The columns that are taken. */
  used = 0;

  constructor(private readonly width: number) {}

  /** The columns that are left. */
  get room(): number {
    return this.width - this.used;
  }

  /** Adds text from a message with its spaces and line ends, but nothing that a terminal obeys. */
  literal(text: string): void {
    this.verbatim(harmless(text));
  }

  /** Adds the user's own text just as it is. */
  verbatim(text: string): void {
    if (this.room === 0) return;
    const shown = clip(text, this.room);
    this.text += shown;
    this.used = shown.length < text.length ? this.width : this.used + displayWidth(shown);
  }

  /** Adds text that takes no room, such as a terminal's escape sequence. */
  invisible(text: string): void {
    this.text += text;
  }

  /** Adds text on one line, with single spaces and none in front; in exactly `width`, if given. */
  string(text: string, { columns, fill } = NO_WIDTH): void {
    const limit = Math.min(Math.abs(columns) || Infinity, this.room);
    let shown = "";
    let used = 0;
    // Text is copied a run at a time, and no further than will fit: a body may be long.
    let runStart = 0;
    let index = 0;
    let followsBlank = true;
    while (index < text.length && used < limit) {
      const code = text.codePointAt(index) ?? 0;
      if (isBlank(code)) {
        if (followsBlank || code !== 0x20) {
          shown += text.slice(runStart, index) + (followsBlank ? "" : " ");
          runStart = index + 1;
        }
        if (!followsBlank) used++;
        followsBlank = true;
      } else if (turnsWriting(code)) {
        shown += text.slice(runStart, index);
        runStart = index + 1;
      } else {
        const needed = characterWidth(code);
        if (used + needed > limit) break;
        used += needed;
        followsBlank = false;
      }
      index += code > 0xffff ? 2 : 1;
    }
    shown += text.slice(runStart, index);

    // Text that is cut before a wide character still takes up all its room.
    const isPadded = columns !== 0 || index < text.length;
    const padding = isPadded ? fill.repeat(limit - used) : "";
    this.text += columns < 0 ? padding + shown : shown + padding;
    this.used += used + padding.length;
  }

  /** Adds a number whole, or not at all. One too long for `width` has `?` before its last digits. */
  number(value: number, { columns, fill } = NO_WIDTH): void {
    const size = Math.abs(columns) || String(value).length;
    if (size > this.room) return;
    const sign = value < 0 ? "-" : "";
    const digits = String(Math.abs(value));
    const places = size - sign.length;

    if (digits.length > places) {
      this.text += `${sign}?${digits.slice(digits.length - places + 1)}`.slice(-size);
    } else if (columns < 0) this.text += (sign + digits).padEnd(size);
    else if (fill === "0") this.text += sign + digits.padStart(places, "0");
    else this.text += (sign + digits).padStart(size);
    this.used += size;
  }
}

/** White space and control characters. Spaces that do not break are left alone. */
function isBlank(code: number): boolean {
  // The pattern is slow, so it is tried only within the range of what it holds.
  if (code < 0xa0) return code <= 0x20 || code >= 0x7f;
  return code >= 0x1680 && code <= 0x3000 && WIDE_BLANK.test(String.fromCharCode(code));
}

/** The marks that make a terminal show the rest of a line from right to left. */
function turnsWriting(code: number): boolean {
  return code >= 0x202a && (code <= 0x202e || (code >= 0x2066 && code <= 0x2069));
}

/** The longest start of `text` that fits in `columns`. */
export function clip(text: string, columns: number): string {
  // No character takes more than two columns.
  if (text.length * 2 <= columns) return text;
  let end = 0;
  for (let used = 0; end < text.length;) {
    const code = text.codePointAt(end) ?? 0;
    used += characterWidth(code);
    if (used > columns) break;
    end += code > 0xffff ? 2 : 1;
  }
  return text.slice(0, end);
}
