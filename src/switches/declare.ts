/** The kinds of switch. A command's types, its parsing and its help all follow from these. */
import type { DialectName } from "../profile/dialect.ts";
import { fail } from "../system/errors.ts";

export interface SwitchOptions {
  /**
   * Who has this switch, if not both dialects. Where it is not native it is matched last, so that
   * it never takes an abbreviation away from one that is.
   */
  origin?: DialectName | "ours";
  /** The same for the `-no` form of a toggle, where that differs. */
  negationOrigin?: DialectName | "ours";
  /** How it is spelled, if not as its key: two dialects may use one name for different things. */
  name?: string;
  /** The shortest abbreviation that nmh takes, which `-help` shows in parentheses. */
  minimum?: number;
  /** Left out of `-help`, as nmh does with the switches that its commands pass to each other. */
  hidden?: boolean;
  /** Whether a word can be its argument. By default, any that does not start with a dash. */
  accepts?: (word: string) => boolean;
}

export interface Switch<Value = unknown, Key extends string = never> extends SwitchOptions {
  help: string;
  /** What `-help` calls its argument, if it has one. */
  argument?: string;
  isArgumentOptional?: boolean;
  /** What errors call its second argument, which may be any word. */
  secondArgument?: string;
  hasNegation?: boolean;
  /** The key under which its value is given to the command, if not its own. */
  into?: Key;
  /** Its value after one more use. */
  read(
    use: { spelling: string; argument?: string; second?: string; isNegated: boolean },
    previous?: Value,
  ): Value;
}

export type Switches = Record<string, Switch<unknown, string>>;

/** What a command receives. A switch that was not given is undefined. */
export type SwitchValues<S extends Switches> = {
  readonly [K in keyof S as KeyOf<S[K], K>]?: ReturnType<S[K]["read"]>;
};

type KeyOf<S extends Switch<unknown, string>, Own> = [NonNullable<S["into"]>] extends [never]
  ? Own
  : NonNullable<S["into"]>;

/** `-name` and `-noname`. */
export function toggle(help: string, options?: SwitchOptions): Switch<boolean> {
  return { help, hasNegation: true, read: ({ isNegated }) => !isNegated, ...options };
}

/** `-name` alone. */
export function flag(help: string, options?: SwitchOptions): Switch<true> {
  return { help, read: () => true, ...options };
}

/** `-name argument`. The last one wins. */
export function value(argument: string, help: string, options?: SwitchOptions): Switch<string> {
  return { help, argument, read: (use) => use.argument ?? "", ...options };
}

/** `-name argument`, where the argument is there only if `accepts` says so. */
export function optionalValue(
  argument: string,
  help: string,
  options: SwitchOptions,
): Switch<string | true> {
  return {
    help,
    argument,
    isArgumentOptional: true,
    read: (use) => use.argument ?? true,
    ...options,
  };
}

/** `-name argument`, as often as the user likes. */
export function list(argument: string, help: string, options?: SwitchOptions): Switch<string[]> {
  const read: Switch<string[]>["read"] = (use, previous = []) => [...previous, use.argument ?? ""];
  return { help, argument, read, ...options };
}

/** `-name N`, a whole number. */
export function count(argument: string, help: string, options?: SwitchOptions): Switch<number> {
  const read: Switch<number>["read"] = ({ spelling, argument: word = "" }) =>
    /^\d+$/.test(word) ? Number(word) : fail(`bad argument ${spelling} ${word}`);
  return { help, argument, read, ...options };
}

/** A switch that gives another key a fixed value, as `-normmproc` does. The last one wins. */
export function sets<Key extends string, const Value>(
  into: Key,
  fixed: Value,
  help: string,
  options?: SwitchOptions,
): Switch<Value, Key> {
  return { help, into, read: () => fixed, ...options };
}

/** A switch whose second use is an error, unless another has cleared its value in between. */
export function once<Value>(declaration: Switch<Value>, complaint: string): Switch<Value> {
  return {
    ...declaration,
    read: (use, previous) => (previous ? fail(complaint) : declaration.read(use)),
  };
}

/** For `accepts`: a file name, where `-` is standard input or output. */
export function fileOrDash(word: string): boolean {
  return word === "-" || !word.startsWith("-");
}

/** For `accepts`: free text, such as a pattern. */
export function anyWord(): boolean {
  return true;
}

/** Every command has these, last. Spread them into a declaration where nmh lists others after. */
export function versionAndHelp(
  options?: SwitchOptions,
): Record<"version" | "Version" | "help", Switch<true>> {
  return {
    version: flag("print the version", { origin: "nmh", ...options }),
    Version: flag("print the version", { origin: "mmh" }),
    help: flag("list the switches", options),
  };
}
