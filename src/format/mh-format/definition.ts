import type { Mh } from "../../profile/mh.ts";
import type { Width } from "./line.ts";
import type { Machine } from "./machine.ts";

/** What is known of a call when the format is compiled. */
interface Call {
  mh: Mh;
  /** The literal argument, or the component's name in lower case. */
  word: string;
  width: Width;
  /** Evaluates the argument, if it is an expression. Only `deferred` functions need call it. */
  argument: (machine: Machine) => void;
}

interface Definition<Gives extends string, Result> {
  /** A date and an address are components. */
  takes: "nothing" | "component" | "date" | "address" | "number" | "text" | "expression";
  gives: Gives;
  /** Whether it evaluates its argument itself. */
  deferred?: boolean;
  /** What is wrong with the literal argument, if anything. */
  complaint?(word: string): string | undefined;
  compile(call: Call): (machine: Machine) => Result;
}

/** A number or a string goes to its register, and is printed if the call is outermost. */
export type FormatFunction =
  | Definition<"number", number>
  | Definition<"string", string>
  /** Not printed. A "comparison" that is a condition leaves `num` as it was. */
  | Definition<"boolean" | "comparison", boolean>
  | Definition<"nothing", void>;

export type FunctionTable = Record<string, FormatFunction>;
