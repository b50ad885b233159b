/** The mh-format language. A format is compiled once, into closures, and run on each message. */
import type { Mh } from "../../profile/mh.ts";
import type { Width } from "./line.ts";
import { Machine, type Subject } from "./machine.ts";
import { type Escape, type Node, parseFormat } from "./syntax.ts";

/** Gives at most `width` columns in all, with no line end of its own. */
export type Format = (subject: Subject, width: number) => string;

type Step = (machine: Machine) => void;

const NO_WIDTH: Width = { columns: 0, fill: " " };

export function compileFormat(mh: Mh, text: string): Format {
  const run = compileSequence(mh, parseFormat(text));
  return (subject, width) => {
    const machine = new Machine(mh, subject, width);
    run(machine);
    return machine.line.text;
  };
}

function compileSequence(mh: Mh, nodes: readonly Node[]): Step {
  const steps = nodes.map((node) => compileNode(mh, node));
  return (machine) => {
    for (const step of steps) step(machine);
  };
}

function compileNode(mh: Mh, node: Node): Step {
  switch (node.kind) {
    case "text":
      return ({ line }) => line.literal(node.text);
    case "evaluate":
      return compileEscape(mh, node.escape, NO_WIDTH);
    case "print":
      return compilePrint(mh, node.escape, node.width);
    case "choice": {
      const branches = node.branches.map(({ condition, body }) => ({
        holds: condition ? compileCondition(mh, condition) : () => true,
        body: compileSequence(mh, body),
      }));
      return (machine) => branches.find(({ holds }) => holds(machine))?.body(machine);
    }
  }
}

function resultOf(escape: Escape): string {
  return escape.kind === "component" ? "string" : escape.definition.gives;
}

function compilePrint(mh: Mh, escape: Escape, width: Width): Step {
  const evaluate = compileEscape(mh, escape, width);
  const result = resultOf(escape);
  return (machine) => {
    evaluate(machine);
    if (result === "string") machine.line.string(machine.str, width);
    if (result === "number") machine.line.number(machine.num, width);
  };
}

function compileCondition(mh: Mh, escape: Escape): (machine: Machine) => boolean {
  const result = resultOf(escape);
  if (escape.kind === "function" && result === "comparison") {
    const compare = compileCall(mh, escape, NO_WIDTH);
    return (machine) => compare(machine) === true;
  }
  const evaluate = compileEscape(mh, escape, NO_WIDTH);
  return (machine) => {
    evaluate(machine);
    if (result === "string") machine.num = Number(machine.str !== "");
    return machine.num !== 0;
  };
}

/** A step that leaves the escape's value in its register. */
function compileEscape(mh: Mh, escape: Escape, width: Width): Step {
  if (escape.kind === "component") {
    return (machine) => {
      machine.str = machine.component(escape.name);
    };
  }
  const call = compileCall(mh, escape, width);
  if (escape.definition.gives === "nothing") return call;
  return (machine) => {
    const value = call(machine);
    if (typeof value === "string") machine.str = value;
    else machine.num = Number(value);
  };
}

function compileCall(
  mh: Mh,
  { definition, word, argument: node }: Escape & { kind: "function" },
  width: Width,
): (machine: Machine) => unknown {
  const argument = node ? compileNode(mh, node) : () => undefined;
  const call = definition.compile({ mh, word, width, argument });
  if (!node || definition.deferred) return call;
  return (machine) => {
    argument(machine);
    call(machine);
  };
}
