/** From the text of a format to its tree. */
import { fail } from "../../system/errors.ts";
import { ADDRESS_FUNCTIONS } from "./address-functions.ts";
import { ADDRESS_LIST_FUNCTIONS } from "./address-list-functions.ts";
import { DATE_FUNCTIONS } from "./date-functions.ts";
import type { FormatFunction } from "./definition.ts";
import { FACT_FUNCTIONS } from "./fact-functions.ts";
import type { Width } from "./line.ts";
import { NUMBER_FUNCTIONS } from "./number-functions.ts";
import { TERMINAL_FUNCTIONS } from "./terminal-functions.ts";
import { TEXT_FUNCTIONS } from "./text-functions.ts";

/** Every function of the format language, by its name. */
const FUNCTIONS: ReadonlyMap<string, FormatFunction> = new Map(
  [
    FACT_FUNCTIONS,
    NUMBER_FUNCTIONS,
    TEXT_FUNCTIONS,
    DATE_FUNCTIONS,
    ADDRESS_FUNCTIONS,
    ADDRESS_LIST_FUNCTIONS,
    TERMINAL_FUNCTIONS,
  ].flatMap((table) => Object.entries(table)),
);

const DEEPEST = 200;
/** How many characters of a format an error quotes. */
const QUOTED = 20;

export type Escape =
  | { kind: "component"; name: string }
  | {
      kind: "function";
      name: string;
      definition: FormatFunction;
      /** The literal, or the component's name in lower case. */
      word: string;
      argument?: Node;
    };

export type Node =
  | { kind: "text"; text: string }
  | { kind: "print"; escape: Escape; width: Width }
  | { kind: "evaluate"; escape: Escape }
  | { kind: "choice"; branches: { condition?: Escape; body: Node[] }[] };

const BACKSLASHES: Record<string, string> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  "\n": "",
};

/** `command` is the name that starts the second line of an error. */
export function parseFormat(source: string, command: string): Node[] {
  return parserFor(source, command).whole();
}

/** The components that a format gives to an address function. */
export function addressComponents(source: string, command: string): Set<string> {
  const parser = parserFor(source, command);
  parser.whole();
  return new Set([...parser.uses].flatMap(([name, use]) => (use === "address" ? name : [])));
}

function parserFor(source: string, command: string): Parser {
  const text = source.replace(/\\(.)/gs, (_, letter: string) => BACKSLASHES[letter] ?? letter);
  return new Parser(text, command);
}

class Parser {
  private position = 0;
  private depth = 0;
  /** How each component has been parsed so far: as a date or as an address. */
  readonly uses = new Map<string, string>();

  constructor(
    private readonly text: string,
    private readonly command: string,
  ) {}

  whole(): Node[] {
    const nodes = this.sequence();
    if (this.position < this.text.length) this.error("extra '%>', '%|' or '%?'");
    return nodes;
  }

  /** Reads up to the end, or to a `%?`, `%|` or `%>`. */
  private sequence(): Node[] {
    const nodes: Node[] = [];
    for (;;) {
      const text = this.take(/[^%]+|%%/y);
      if (text) nodes.push({ kind: "text", text: text === "%%" ? "%" : text });
      else if (this.take(/%;[^\n]*\n?/y)) continue;
      else if (this.skip("%<")) nodes.push(this.choice());
      else if (this.take(/%(?![?|>])/y)) nodes.push(this.print());
      else return nodes;
    }
  }

  private print(): Node {
    const digits = this.take(/-?\d*/y);
    const width = { columns: Number(digits) || 0, fill: /^-?0/.test(digits) ? "0" : " " };
    return { kind: "print", escape: this.escape("component or function name expected"), width };
  }

  private choice(): Node {
    return this.nested(() => {
      const branches = [];
      do branches.push({ condition: this.escape("'(' or '{' expected"), body: this.sequence() });
      while (this.skip("%?"));
      if (this.skip("%|")) branches.push({ body: this.sequence() });
      if (!this.skip("%>")) this.error("'>' expected.", this.position < this.text.length ? 1 : 0);
      return { kind: "choice", branches };
    });
  }

  private escape(otherwise: string): Escape {
    if (this.text[this.position] === "{") return { kind: "component", name: this.component() };
    return this.skip("(") ? this.nested(() => this.call()) : this.error(otherwise);
  }

  private component(): string {
    if (!this.skip("{")) this.error("component name expected");
    const name = this.take(/[\w-]*/y);
    if (!this.skip("}")) this.error("'}' expected");
    return name.toLowerCase();
  }

  private componentUsedAs(use: string): string {
    const name = this.component();
    if ((this.uses.get(name) ?? use) !== use) {
      this.error("component used as both date and address", -1);
    }
    this.uses.set(name, use);
    return name;
  }

  private call(): Escape {
    const name = this.take(/[a-z\d]*/iy);
    if (!/[({) ]/.test(this.text.charAt(this.position))) {
      this.error("'(', '{', ' ' or ')' expected");
    }
    const definition = FUNCTIONS.get(name) ?? this.error("unknown function");
    const { takes } = definition;
    this.skip(" ");

    let word = "";
    let argument: Node | undefined;
    if (takes === "component") word = this.component();
    if (takes === "date" || takes === "address") word = this.componentUsedAs(takes);
    if (takes === "number") word = this.take(/-?\d*/y);
    if (takes === "text") word = this.take(/[^)]*/y);
    if (takes === "expression") argument = this.expression();
    // formataddr and concataddr take an expression, but read a component in it as addresses.
    const list = definition.deferred && argument?.kind === "evaluate" ? argument.escape : undefined;
    if (list?.kind === "component") this.uses.set(list.name, "address");
    const complaint = definition.complaint?.(word);
    if (complaint) this.error(complaint);
    if (!this.skip(")")) this.error("')' expected");
    return { kind: "function", name, definition, word, argument };
  }

  private expression(): Node | undefined {
    if (this.text[this.position] === ")") return undefined;
    if (this.skip("%<")) return this.choice();
    return { kind: "evaluate", escape: this.escape("'(', '{', '%<' or ')' expected") };
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > DEEPEST) fail(`the format is nested deeper than the limit of ${DEEPEST}`);
    const result = parse();
    this.depth--;
    return result;
  }

  /** Consumes and gives what the sticky `pattern` matches here, which may be nothing. */
  /** A pattern would do, but compiling each one slows the start. */
  private skip(text: string): boolean {
    const isNext = this.text.startsWith(text, this.position);
    if (isNext) this.position += text.length;
    return isNext;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    const [text = ""] = pattern.exec(this.text) ?? [];
    this.position += text.length;
    return text;
  }

  /** Quotes the format up to the fault, which is `ahead` of the position, and points at it. */
  private error(problem: string, ahead = 0): never {
    const end = this.position + ahead + 1;
    // nmh quotes the NUL that ends its string too, which shows as an underscore.
    const near = `${this.text}\0`.slice(Math.max(0, end - QUOTED), end).replace(/[\0-\x1f]/g, "_");
    const pointer = `${this.command}: ${" ".repeat(near.length)}^`;
    fail(`"${near}": format compile error - ${problem}\n${pointer}`);
  }
}
