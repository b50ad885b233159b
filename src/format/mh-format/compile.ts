/** The mh-format language. A format is compiled once, into closures, and run on each message. */
import type { Mh } from "../../profile/mh.ts";
import { type Width, NO_WIDTH } from "./line.ts";
import { Machine, type Subject } from "./machine.ts";
import { type Escape, type Node, parseFormat } from "./syntax.ts";

/** Gives at most `width` columns in all, with no line end of its own. */
export type Format = (subject: Subject, width: number) => string;

type Step = (machine: Machine) => void;

/** Told of each piece of the format once it has run. */
export type Tracer = (node: Node, machine: Machine) => void;

interface Setting {
  mh: Mh;
  trace: Tracer | undefined;
  /** Inside a function's argument, even in a branch, other functions do not print their results. */
  isArgument?: boolean;
}

/** The output as whole lines. If there is none, there is no line. */
export function withLineEnd(output: string): string {
  return output === "" || output.endsWith("\n") ? output : `${output}\n`;
}

export function compileFormat(mh: Mh, text: string, trace?: Tracer): Format {
  const run = compileSequence({ mh, trace }, parseFormat(text, mh.name));
  const now = mh.now();
  return (subject, width) => {
    const machine = new Machine(subject, width, now);
    run(machine);
    return machine.line.text;
  };
}

function compileSequence(setting: Setting, nodes: readonly Node[]): Step {
  const steps = nodes.map((node) => compileNode(setting, node));
  if (steps.length === 1 && steps[0]) return steps[0];
  return (machine) => {
    for (const step of steps) step(machine);
  };
}

function compileNode(setting: Setting, node: Node, width = NO_WIDTH): Step {
  const step = compileUntraced(setting, node, width);
  const { trace } = setting;
  if (!trace) return step;
  return (machine) => {
    step(machine);
    trace(node, machine);
  };
}

function compileUntraced(setting: Setting, node: Node, width: Width): Step {
  switch (node.kind) {
    case "text":
      return ({ line }) => line.verbatim(node.text);
    case "evaluate":
      return compileEscape(setting, node.escape, width);
    case "print":
      return compilePrint(setting, node.escape, node.width);
    case "choice":
      return compileChoice(setting, node);
  }
}

function compileChoice(setting: Setting, node: Node & { kind: "choice" }): Step {
  const branches = node.branches.map(({ condition, body }) => ({
    holds: condition ? compileCondition(setting, condition) : () => true,
    body: compileSequence(setting, body),
  }));
  return (machine) => {
    for (const { holds, body } of branches) {
      if (holds(machine)) {
        body(machine);
        return;
      }
    }
  };
}

function compilePrint(setting: Setting, escape: Escape, width: Width): Step {
  // Whatever its manual says, MH leaves `str` alone when it prints a component.
  if (escape.kind === "component") {
    return (machine) => machine.line.string(machine.component(escape.name), width);
  }
  const evaluate = compileEscape(setting, escape, width);
  const result = escape.definition.gives;
  if (setting.isArgument || (result !== "string" && result !== "number")) return evaluate;
  return (machine) => {
    evaluate(machine);
    if (result === "string") machine.line.string(machine.str, width);
    else machine.line.number(machine.num, width);
  };
}

function compileCondition(setting: Setting, escape: Escape): (machine: Machine) => boolean {
  const result = escape.kind === "component" ? "string" : escape.definition.gives;
  if (escape.kind === "function" && result === "comparison") {
    const compare = compileCall(setting, escape, NO_WIDTH);
    return (machine) => compare(machine) === true;
  }
  const evaluate = compileEscape(setting, escape, NO_WIDTH);
  return (machine) => {
    evaluate(machine);
    if (result === "string") machine.num = Number(machine.str !== "");
    return machine.num !== 0;
  };
}

/** A step that leaves the escape's value in its register. */
function compileEscape(setting: Setting, escape: Escape, width: Width): Step {
  if (escape.kind === "component") {
    return (machine) => {
      // As in nmh, `zputlit` can add to a full line only what is in hand, such as a colour's end.
      if (machine.line.room > 0) machine.str = machine.component(escape.name);
    };
  }
  const call = compileCall(setting, escape, width);
  if (escape.definition.gives === "nothing") return call;
  return (machine) => {
    const value = call(machine);
    if (typeof value === "string") machine.str = value;
    else machine.num = Number(value);
  };
}

function compileCall(
  setting: Setting,
  { name, definition, word, argument: node }: Escape & { kind: "function" },
  width: Width,
): (machine: Machine) => unknown {
  // `void` is no step of its own, so its field width goes to its argument.
  const inner = name === "void" ? width : NO_WIDTH;
  const argument = node
    ? compileNode({ ...setting, isArgument: true }, node, inner)
    : () => undefined;
  const call: (machine: Machine) => unknown = definition.compile({
    mh: setting.mh,
    word,
    width,
    argument,
  });
  if (!node || definition.deferred) return call;
  return (machine) => {
    argument(machine);
    return call(machine);
  };
}
