/** The syntax of one directive: `type/subtype; a=b (comment) <id> [description] {disposition} *qp`. */
import type { ParameterField } from "../message/mime/parameters.ts";
import { unquote } from "../message/tokens.ts";
import { fail } from "../system/errors.ts";
import { fieldOf, type Labels } from "./content.ts";

const TOKEN = /[^\s()<>@,;:\\"/[\]?={}]*/y;
const ATTRIBUTE = /[!#-'*+.\d^-z|~A-Z-]*/y;
const ENCODINGS = new Map([
  ["8bit", "8bit"],
  ["qp", "quoted-printable"],
  ["b64", "base64"],
]);

/** Reads a directive from left to right. `draft` names the file in complaints. */
export class DirectiveReader {
  private position = 0;

  constructor(
    private readonly text: string,
    private readonly draft: string,
  ) {}

  /** All up to the operands. The type has no subtype in `#forw` and `#begin`. */
  labels(): Labels {
    const type = this.parameters(this.mediaType(), "Content-Type");
    const id = this.enclosed("<", ">", "ID");
    const description = this.enclosed("[", "]", "description") || undefined;
    const disposition = this.disposition();
    return { type, id, description, disposition, encoding: this.encoding() };
  }

  /** The operands: a file name, a command, or messages. */
  rest(): string {
    return this.text.slice(this.position).trim();
  }

  /** The operands of `#@`, which are parameters with no semicolon before the first. */
  externalParameters(): ParameterField["parameters"] {
    const reader = new DirectiveReader(`;${this.rest()}`, this.draft);
    return reader.parameters("", "Content-Type").parameters;
  }

  private mediaType(): string {
    const invalid = `invalid Content-Type: field in message ${this.draft}`;
    const type = this.take(ATTRIBUTE).toLowerCase() || fail(`${invalid} (empty type)`);
    if (type === "forw" || type === "begin") return type;
    if (!this.take(/\//y)) {
      fail(`invalid content-type in message ${this.draft} (missing slash after "${type}")`);
    }
    const subtype = this.take(ATTRIBUTE) || fail(`${invalid} (empty subtype for "${type}")`);
    return `${type}/${subtype.toLowerCase()}`;
  }

  private parameters(value: string, fieldName: string): ParameterField {
    const field = fieldOf(value);
    const invalid = (what: string, detail = ""): never =>
      fail(`invalid ${what} in message ${this.draft}'s ${fieldName}: field${detail}`);
    const skipComments = (): void => {
      while (this.take(/\(/y)) field.comments.push(this.commentText() ?? invalid("comment"));
    };

    skipComments();
    while (this.take(/;/y)) {
      skipComments();
      const name = this.take(ATTRIBUTE).toLowerCase();
      if (name === "") continue;
      if (!this.take(/=/y)) invalid("parameter", ` (parameter ${name})`);
      const quoted = this.take(/"[^"\\]*(?:\\.[^"\\]*)*"/y);
      if (!quoted && this.take(/"/y)) invalid("quoted-string", ` (parameter ${name})`);
      field.parameters.set(name, quoted ? unquote(quoted) : this.take(TOKEN));
      skipComments();
    }
    return field;
  }

  private commentText(): string | undefined {
    for (let end = this.position, depth = 1; end < this.text.length; end++) {
      const character = this.text[end];
      if (character === "\\") end++;
      else if (character === "(") depth++;
      else if (character === ")" && --depth === 0) return this.advanceOver(end);
    }
    return undefined;
  }

  private enclosed(opener: string, closer: string, what: string): string | undefined {
    this.skipSpace();
    if (this.text[this.position] !== opener) return undefined;
    const end = this.text.indexOf(closer, ++this.position);
    return end < 0 ? fail(`invalid ${what} in message ${this.draft}`) : this.advanceOver(end);
  }

  private disposition(): ParameterField | undefined {
    if (!this.take(/\{/y)) return undefined;
    const field = this.parameters(this.take(ATTRIBUTE), "Content-Disposition");
    if (!this.take(/\}/y)) fail(`invalid disposition in message ${this.draft}`);
    return field.value === "" ? undefined : field;
  }

  private encoding(): string | undefined {
    if (!this.take(/\*/y)) return undefined;
    const word = this.take(/\S*/y);
    return ENCODINGS.get(word.toLowerCase()) ?? fail(`invalid CTE specification: "${word}"`);
  }

  /** The text before the closing character at `end`. */
  private advanceOver(end: number): string {
    const inner = this.text.slice(this.position, end);
    this.position = end + 1;
    return inner;
  }

  /** What a sticky pattern matches after any space, or nothing. */
  private take(pattern: RegExp): string {
    this.skipSpace();
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.position += found.length;
    return found;
  }

  private skipSpace(): void {
    while (/[ \t]/.test(this.text.charAt(this.position))) this.position++;
  }
}
