/** A format spelled out, for `fmtdump` and for `fmttest -dump` and `-trace`. */
import type { Mh } from "../../profile/mh.ts";
import { harmless } from "../display.ts";
import type { Tracer } from "./compile.ts";
import { NO_WIDTH, type Width } from "./line.ts";
import { type Escape, type Node, parseFormat } from "./syntax.ts";

const INDENT = "  ";

/** Prints a line for each step, with what a step contains indented below it. */
export function dumpFormat(mh: Mh, text: string): void {
  for (const line of listNodes(parseFormat(text, mh.name))) mh.stdout.line(line);
}

function* listNodes(nodes: readonly Node[], indent = ""): Generator<string> {
  for (const node of nodes) {
    if (node.kind !== "choice") {
      yield indent + describe(node);
      if (node.kind !== "text") yield* listInnerChoice(node.escape, indent + INDENT);
      continue;
    }
    for (const [index, { condition, body }] of node.branches.entries()) {
      const keyword = index === 0 ? "if" : "else if";
      yield indent + (condition ? `${keyword} ${spell(condition)}` : "else");
      if (condition) yield* listInnerChoice(condition, indent + INDENT.repeat(2));
      yield* listNodes(body, indent + INDENT);
    }
    yield `${indent}end`;
  }
}

/** Reports each step, with the registers and the output where it changed them. */
export function tracer(report: (line: string) => void): Tracer {
  let last = { machine: {}, num: 0, str: "", output: "" };
  return (node, machine) => {
    if (last.machine !== machine) last = { machine, num: 0, str: "", output: "" };
    const now = { machine, num: machine.num, str: machine.str, output: machine.line.text };
    const changes = (["num", "str", "output"] as const)
      .filter((name) => now[name] !== last[name])
      .map((name) => `\t${name}=${quoted(now[name])}`);
    report(describe(node) + changes.join(""));
    last = now;
  };
}

function* listInnerChoice(escape: Escape, indent: string): Generator<string> {
  const argument = escape.kind === "function" ? escape.argument : undefined;
  if (argument?.kind === "choice") yield* listNodes([argument], indent);
  if (argument?.kind === "evaluate") yield* listInnerChoice(argument.escape, indent);
}

function describe(node: Node): string {
  if (node.kind === "text") return `text ${quoted(node.text)}`;
  if (node.kind === "choice") return "end";
  const { escape } = node;
  const gives = escape.kind === "component" ? "string" : escape.definition.gives;
  const isPrinted = node.kind === "print" && (gives === "string" || gives === "number");
  const width = describeWidth(node.kind === "print" ? node.width : NO_WIDTH);
  return `${isPrinted ? "print" : "do"} ${spell(escape)}${width}`;
}

function describeWidth({ columns, fill }: Width): string {
  return columns === 0 ? "" : `, width ${columns}${fill === "0" ? ", fill 0" : ""}`;
}

function spell(escape: Escape): string {
  if (escape.kind === "component") return `{${escape.name}}`;
  const { name, word, argument, definition } = escape;
  if (argument) return `(${name}${argument.kind === "evaluate" ? spell(argument.escape) : " ..."})`;
  if (word === "") return `(${name})`;
  if (definition.takes === "text") return `(${name} ${quoted(word)})`;
  return definition.takes === "number" ? `(${name} ${word})` : `(${name}{${word}})`;
}

function quoted(value: string | number): string {
  return harmless(JSON.stringify(value));
}
