/** What `pick` looks for. It is plain data, which another thread can be given. */
import { formatDate, type MailDate } from "../message/date.ts";
import type { Pattern } from "./pattern/matcher.ts";

export type Criterion =
  | { kind: "and" | "or"; terms: Criterion[] }
  | { kind: "not"; term: Criterion }
  | FieldCriterion
  | TextCriterion
  | DateCriterion
  | { kind: "words"; phrases: string[] }
  | { kind: "attachment"; pattern: Pattern }
  | { kind: "among"; label: string; paths: ReadonlySet<string> };

export interface FieldCriterion {
  kind: "field";
  name: string;
  /** What the field's name must match, where comparing it with `name` in any case will not do. */
  namePattern?: Pattern;
  pattern: Pattern;
  /** The pattern as the user wrote it. */
  written: string;
}

export interface TextCriterion {
  kind: "text";
  pattern: Pattern;
  /** What a reader sees; or else, stored and decoded, the whole message or only its body. */
  reach: "readable" | "whole" | "body";
}

export interface DateCriterion {
  kind: "after" | "before";
  field: string;
  date: MailDate;
  badDateMatches: boolean;
  triesEveryDate: boolean;
}

/** The lines of `pick -debug`, in which `-and` and `-or` have two branches each. */
export function* describeCriterion(criterion: Criterion, indent = ""): Generator<string> {
  switch (criterion.kind) {
    case "and":
    case "or":
      for (const [index, term] of criterion.terms.entries()) {
        if (index < criterion.terms.length - 1) {
          yield indent + criterion.kind.toUpperCase();
          indent += "| ";
        }
        yield* describeCriterion(term, indent);
      }
      break;
    case "not":
      yield `${indent}NOT`;
      yield* describeCriterion(criterion.term, `${indent}| `);
      break;
    case "field":
      yield `${indent}PATTERN(header) ^${criterion.name}[ \t]*:.*${criterion.written}`;
      break;
    case "text":
      yield `${indent}PATTERN(body) ${criterion.pattern.text}`;
      break;
    case "words":
      yield `${indent}WORDS ${criterion.phrases.join(" ")}`;
      break;
    case "attachment":
      yield `${indent}PATTERN(attachment) ${criterion.pattern.text}`;
      break;
    case "after":
    case "before":
      yield `${indent}TEMPORAL(${criterion.kind}) ${criterion.field}: ${formatDate(criterion.date)}`;
      break;
    case "among":
      yield indent + criterion.label;
  }
}
