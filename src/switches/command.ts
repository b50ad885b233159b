import type { Dialect } from "../profile/dialect.ts";
import type { Mh } from "../profile/mh.ts";
import type { Host } from "../system/host.ts";
import type { Switches, SwitchValues } from "./declare.ts";

/** One switch or operand as it was given, for the few commands in which order matters. */
export interface Given {
  /** The switch's full name without its dash, such as `nolist`. Operands have none. */
  name?: string;
  /** The switch as it was typed, such as `-nol`, for messages. */
  spelling?: string;
  /** The switch's argument, or the operand. */
  value?: string;
}

export interface Invocation<S extends Switches = Switches> {
  switches: SwitchValues<S>;
  operands: string[];
  /** Everything in order, the profile's defaults first. */
  given: Given[];
}

/** Nothing, for success, or else the exit status. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most commands return nothing
type Outcome = void | number;

export interface Command<S extends Switches = Switches> {
  /** A few words, for the list of commands. */
  summary: string;
  /** What follows the name in nmh's usage line, such as `[+folder] [msgs] [switches]`. */
  usage: string;
  /** All of `-help`, for a command that takes verbs and not switches. */
  ownHelp?: (mh: Mh) => string[];
  /** Whether nmh's usage line has a colon after the name. */
  hasColonInUsage?: boolean;
  /** The lines of nmh's `-help` on its switches, where they do not follow from the declaration. */
  synopses?: readonly string[];
  /** In the order of nmh's `-help`. */
  switches: S;
  /** What runs in its place, if anything. That reads the arguments, and lends its name to errors. */
  substitute?: (dialect: Dialect, args: readonly string[]) => Call | undefined;
  /** Arguments that the invoked name implies, as `folders` does `-all`. The profile's follow. */
  presetsFor?: (name: string) => readonly string[];
  /** Whether a switch that it does not know is an operand, to hand on to another program. */
  keepsUnknownSwitches?: boolean;
  /** Whether `--name argument` is accepted for any name. It is given with the name `-name`. */
  takesComponents?: boolean;
  /** Whether it works without reading the profile or creating the mail root. */
  needsNoProfile?: boolean;
  /** Called if it fails before `run`, as on an unknown switch, with what had been read by then. */
  onRefusal?(host: Host, known: { mh?: Mh; switches: SwitchValues<S> }): void;
  run(invocation: Invocation<S>, mh: Mh): Outcome | Promise<Outcome>;
}

export interface Call {
  command: Command;
  name: string;
  args: readonly string[];
}

export function defineCommand<S extends Switches>(command: Command<S>): Command<S> {
  return command;
}
