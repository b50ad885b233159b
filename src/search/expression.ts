/** From `pick`'s switches to a Criterion. `-not` binds tightest, then `-and`, then `-or`. */
import { guessText } from "../message/charsets.ts";
import { searchHabits } from "../profile/habits/search.ts";
import type { Mh } from "../profile/mh.ts";
import { fail, MhError } from "../system/errors.ts";
import { toBytes } from "../system/text.ts";
import type { Criterion, FieldCriterion } from "./criteria.ts";
import { parseDateLimit } from "./dates.ts";
import { hintAtAnd, hintAtTag } from "./hints.ts";
import { compilePattern, type Pattern } from "./pattern/matcher.ts";
import { phrasesOf } from "./words.ts";

const DEEPEST = 200;

const FIELDS = ["cc", "date", "from", "subject", "to"];
const OPERATORS = ["and", "or", "not", "lbrace", "rbrace", "datefield"];
const TESTS = [
  ...FIELDS,
  "search",
  "words",
  "attachment",
  "after",
  "before",
  "thread",
  "duplicates",
];

/** A switch by its name without the first dash, so that `--cc` is `-cc`. */
export interface ExpressionWord {
  name: string;
  spelling: string;
  value: string;
}

interface ExpressionOptions {
  isRegex: boolean;
  /** Whether `-search` looks at more than a reader sees. By default, the profile says. */
  isRaw?: boolean;
  /** The paths of the messages that `-thread` and `-duplicates` select. */
  conversationOf: (message: string) => ReadonlySet<string>;
  duplicates: () => ReadonlySet<string>;
}

/** Passes over the switches that are no part of the expression. Gives undefined if all are such. */
export function parseExpression(
  mh: Mh,
  given: readonly Partial<ExpressionWord>[],
  options: ExpressionOptions,
): Criterion | undefined {
  const words = given.flatMap(({ name = "", spelling = `-${name}`, value = "" }) =>
    name.startsWith("-") || OPERATORS.includes(name) || TESTS.includes(name)
      ? { name, spelling, value }
      : [],
  );
  return new Parser(mh, words.reverse(), options).whole();
}

function isRawByDefault({ profile }: Mh): boolean {
  const text = profile.get("Search-Text") || "raw";
  if (text !== "raw" && text !== "readable") fail(`Search-Text is not raw or readable: ${text}`);
  return text === "raw";
}

/** Bytes that are not UTF-8 are read as they would be in a message. */
function textOf(argument: string): string {
  return guessText(toBytes(argument).toString("latin1")).normalize();
}

class Parser {
  private dateField = "date";
  private previous: ExpressionWord | undefined;

  constructor(
    private readonly mh: Mh,
    /** What is left to read, the next word last. */
    private readonly rest: ExpressionWord[],
    private readonly options: ExpressionOptions,
  ) {}

  whole(): Criterion | undefined {
    const criterion = this.disjunction(0);
    const extra = this.rest.pop();
    return extra ? this.refuse(extra) : criterion;
  }

  private refuse({ name, spelling }: ExpressionWord): never {
    const startsTerm = !["and", "or", "rbrace"].includes(name);
    fail(`${spelling} unexpected${startsTerm ? hintAtAnd(this.mh, spelling) : ""}`);
  }

  private disjunction(depth: number): Criterion | undefined {
    const first = this.conjunction(depth);
    if (!first) return undefined;
    const terms = [first];
    while (this.take("or")) terms.push(this.conjunction(depth) ?? fail("missing disjunctive"));
    return terms.length > 1 ? { kind: "or", terms } : first;
  }

  private conjunction(depth: number): Criterion | undefined {
    const first = this.negation(depth);
    if (!first) return undefined;
    const terms = [first];
    while (this.take("and") || this.impliesAnd()) {
      terms.push(this.negation(depth) ?? fail("missing conjunctive"));
    }
    return terms.length > 1 ? { kind: "and", terms } : first;
  }

  /** `-duplicates` reads like an option, so it needs no `-and` on either side. */
  private impliesAnd(): boolean {
    const next = this.rest.at(-1)?.name ?? "or";
    if (next === "duplicates") return true;
    return this.previous?.name === "duplicates" && next !== "or" && next !== "rbrace";
  }

  private negation(depth: number): Criterion | undefined {
    this.takeDateFields();
    if (!this.take("not")) return this.primary(depth);
    return { kind: "not", term: this.primary(depth) ?? fail("missing negation") };
  }

  private primary(depth: number): Criterion | undefined {
    this.takeDateFields();
    if (this.take("lbrace")) {
      if (depth === DEEPEST) fail(`the expression is nested deeper than the limit of ${DEEPEST}`);
      const group = this.disjunction(depth + 1) ?? fail("missing group");
      if (this.take("rbrace")) return group;
      const extra = this.rest.pop();
      return extra ? this.refuse(extra) : fail("missing -rbrace");
    }
    const word = this.rest.at(-1);
    if (!word || OPERATORS.includes(word.name)) return undefined;
    this.take(word.name);
    return this.test(word);
  }

  private takeDateFields(): void {
    while (this.take("datefield")) this.dateField = this.previous?.value ?? "";
  }

  private take(name: string): boolean {
    const isNext = this.rest.at(-1)?.name === name;
    if (isNext) this.previous = this.rest.pop();
    return isNext;
  }

  private test(word: ExpressionWord): Criterion {
    const { name, spelling, value } = word;
    const { badDateMatches, triesEveryDate, searchesHeader } = searchHabits(this.mh.dialect);
    switch (name) {
      case "after":
      case "before": {
        const date =
          parseDateLimit(value, this.mh.now()) ?? fail(`unable to parse ${spelling} ${value}`);
        return { kind: name, field: this.dateField, date, badDateMatches, triesEveryDate };
      }
      case "thread":
        return {
          kind: "among",
          label: `THREAD ${value}`,
          paths: this.options.conversationOf(value),
        };
      case "duplicates":
        return { kind: "among", label: "DUPLICATES", paths: this.options.duplicates() };
      case "words": {
        const phrases = phrasesOf(textOf(value));
        return phrases.length > 0
          ? { kind: name, phrases }
          : fail(`no words in ${spelling} ${value}`);
      }
      case "attachment":
        return { kind: name, pattern: this.pattern(word, value) };
      case "search": {
        const stored = searchesHeader ? "whole" : "body";
        const reach = (this.options.isRaw ?? isRawByDefault(this.mh)) ? stored : "readable";
        return { kind: "text", pattern: this.pattern(word, value), reach };
      }
      default:
        return this.field(word);
    }
  }

  private field(word: ExpressionWord): FieldCriterion {
    const name = word.name.replace(/^-/, "");
    const isPattern = searchHabits(this.mh.dialect).namesArePatterns && !/^[a-z\d_-]+$/.test(name);
    return {
      kind: "field",
      name,
      namePattern: isPattern ? this.pattern(word, `^${name}$`) : undefined,
      // In nmh's syntax the pattern goes on from `name:.*`, so that its `^` is no anchor.
      pattern: this.pattern(word, this.syntax === "plain" ? `.*${word.value}` : word.value),
      written: word.value,
    };
  }

  private get syntax(): Pattern["syntax"] {
    return this.options.isRegex ? "extended" : searchHabits(this.mh.dialect).patternSyntax;
  }

  private pattern({ spelling, value }: ExpressionWord, text: string): Pattern {
    const pattern = {
      text: textOf(text),
      syntax: this.syntax,
      ignoresCase: searchHabits(this.mh.dialect).ignoresCase,
    };
    hintAtTag(this.mh, text);
    try {
      compilePattern(pattern);
    } catch (error) {
      const reason = error instanceof MhError ? `: ${error.message}` : "";
      fail(`pattern error in ${spelling} ${value}${reason}`);
    }
    return pattern;
  }
}
