/** The functions that work on `str`, and those that print a register. */
import { decodeWords } from "../../message/encoded-words.ts";
import { unquote } from "../../message/tokens.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Width } from "./line.ts";
import type { Machine } from "./machine.ts";

function textTest(
  takes: "text" | "expression",
  test: (str: string, literal: string) => boolean,
): FormatFunction {
  return {
    takes,
    gives: "boolean",
    compile:
      ({ word }) =>
      ({ str }) =>
        test(str, word.toLowerCase()),
  };
}

function conversion(convert: (machine: Machine) => string): FormatFunction {
  return { takes: "expression", gives: "string", compile: () => convert };
}

function action(act: (machine: Machine, width: Width) => void): FormatFunction {
  return {
    takes: "expression",
    gives: "nothing",
    compile:
      ({ width }) =>
      (machine) =>
        act(machine, width),
  };
}

/** A field width keeps that many characters: the first, or if it is negative the last. */
function trimmed({ str }: Machine, { columns }: Width): string {
  const text = str.trim();
  if (columns === 0) return text;
  const characters = Array.from(text);
  return (columns > 0 ? characters.slice(0, columns) : characters.slice(columns))
    .join("")
    .trimEnd();
}

function withoutMailto({ str }: Machine): string {
  const text = str.trim();
  const isBracketed = text.startsWith("<") && text.endsWith(">");
  return (isBracketed ? text.slice(1, -1) : text).replace(/^mailto:/, "");
}

export const TEXT_FUNCTIONS: FunctionTable = {
  match: textTest("text", (str, literal) => str.toLowerCase().includes(literal)),
  amatch: textTest("text", (str, literal) => str.toLowerCase().startsWith(literal)),
  null: textTest("expression", (str) => str === ""),
  nonnull: textTest("expression", (str) => str !== ""),

  decode: conversion(
    ({ str, subject, line }) => subject.decode?.(str, line.text) ?? decodeWords(str),
  ),
  unmailto: conversion(withoutMailto),
  unquote: conversion(({ str }) => unquote(str)),
  trimr: conversion(({ str }) => str.trim()),
  trim: action((machine, width) => {
    machine.str = trimmed(machine, width);
  }),

  void: action(() => undefined),
  putstr: action(({ line, str }) => line.string(str)),
  putnum: action(({ line, num }) => line.number(num)),
  // With no width, these two print in no columns at all.
  putstrf: action(({ line, str }, width) => {
    if (width.columns !== 0) line.string(str, width);
  }),
  putnumf: action(({ line, num }, width) => {
    if (width.columns !== 0) line.number(num, width);
  }),
  putlit: action((machine) => machine.line.verbatim(machine.printable)),
  zputlit: action((machine) => machine.line.invisible(machine.printable)),
};
