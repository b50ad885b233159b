/** Every function of the format language. Those on dates, addresses and terminals are beside it. */
import { decodeWords } from "../../message/encoded-words.ts";
import { unquote } from "../../message/tokens.ts";
import { fullName, localHostName, localMailbox, loginName } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { byteLength } from "../../system/text.ts";
import { TREE_PLACE } from "../thread-tree.ts";
import { ADDRESS_FUNCTIONS } from "./address-functions.ts";
import { ADDRESS_LIST_FUNCTIONS } from "./address-list-functions.ts";
import { DATE_FUNCTIONS } from "./date-functions.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Width } from "./line.ts";
import type { Machine } from "./machine.ts";
import { TERMINAL_FUNCTIONS } from "./terminal-functions.ts";

/** What nmh gives for a width that has no limit. */
const UNLIMITED = 2 ** 31 - 1;

function fact(read: (machine: Machine) => number | boolean | undefined): FormatFunction {
  return {
    takes: "nothing",
    gives: "number",
    compile: () => (machine) => Number(read(machine) ?? 0),
  };
}

/** A string that is the same for every message. */
function constant(
  takes: "nothing" | "text",
  read: (mh: Mh, word: string) => string | undefined,
): FormatFunction {
  return {
    takes,
    gives: "string",
    compile({ mh, word }) {
      const text = read(mh, word) ?? "";
      return (machine) => machine.trust(text);
    },
  };
}

function arithmetic(calculate: (num: number, literal: number) => number): FormatFunction {
  return {
    takes: "number",
    gives: "number",
    compile:
      ({ word }) =>
      ({ num }) =>
        calculate(num, Number(word) || 0),
  };
}

function comparison(
  takes: "number" | "expression",
  test: (num: number, literal: number) => boolean,
): FormatFunction {
  return {
    takes,
    gives: "comparison",
    compile:
      ({ word }) =>
      ({ num }) =>
        test(num, Number(word) || 0),
  };
}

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

/** 15900 as `15.9K`. The tenths are rounded up, so that nothing looks smaller than it is. */
function scaled(value: number, factor: number, suffix: string): string {
  if (value < factor) return String(value);
  let tenths = value * 10;
  for (const unit of "KMGT") {
    const isLast = tenths < factor * factor * 10;
    tenths = Math.ceil(tenths / factor);
    if (isLast) return `${tenths / 10}${unit}${suffix}`;
  }
  return "huge";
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

function ordinalSuffix(value: number): string {
  const isTeen = Math.floor(value / 10) % 10 === 1;
  return (isTeen ? undefined : ["th", "st", "nd", "rd"][value % 10]) ?? "th";
}

const GENERAL_FUNCTIONS: FunctionTable = {
  msg: fact(({ subject }) => subject.number),
  cur: fact(({ subject }) => subject.isCurrent),
  unseen: fact(({ subject }) => subject.isUnseen),
  size: fact(({ subject }) => subject.size),
  strlen: fact(({ str }) => byteLength(str)),
  width: fact(({ subject, width }) => Math.min(subject.width ?? width, UNLIMITED)),
  charleft: fact(({ line }) => Math.min(line.room, UNLIMITED - line.used)),
  timenow: fact(({ now }) => Math.floor(now.getTime() / 1000)),

  me: constant("nothing", loginName),
  myhost: constant("nothing", localHostName),
  myname: constant("nothing", fullName),
  localmbox: constant("nothing", localMailbox),
  lit: constant("text", (_, word) => word),
  getenv: constant("text", ({ env }, name) => env[name]),
  profile: constant("text", ({ profile, context }, name) => profile.get(name) ?? context.get(name)),

  num: arithmetic((_, literal) => literal),
  plus: arithmetic((num, literal) => literal + num),
  minus: arithmetic((num, literal) => literal - num),
  multiply: arithmetic((num, literal) => num * literal),
  divide: arithmetic((num, literal) => literal && Math.trunc(num / literal)),
  modulo: arithmetic((num, literal) => literal && num % literal),

  eq: comparison("number", (num, literal) => num === literal),
  ne: comparison("number", (num, literal) => num !== literal),
  gt: comparison("number", (num, literal) => num > literal),
  zero: comparison("expression", (num) => num === 0),
  nonzero: comparison("expression", (num) => num !== 0),
  match: textTest("text", (str, literal) => str.toLowerCase().includes(literal)),
  amatch: textTest("text", (str, literal) => str.toLowerCase().startsWith(literal)),
  null: textTest("expression", (str) => str === ""),
  nonnull: textTest("expression", (str) => str !== ""),

  comp: {
    takes: "component",
    gives: "string",
    compile:
      ({ word }) =>
      (machine) =>
        machine.component(word),
  },
  compval: {
    takes: "component",
    gives: "number",
    compile:
      ({ word }) =>
      (machine) =>
        parseInt(machine.component(word), 10) || 0,
  },
  decode: conversion(
    ({ str, subject, line }) => subject.decode?.(str, line.text) ?? decodeWords(str),
  ),
  unmailto: conversion(withoutMailto),
  unquote: conversion(({ str }) => unquote(str)),
  trimr: conversion(({ str }) => str.trim()),
  kilo: conversion(({ num }) => scaled(num, 1000, "")),
  kibi: conversion(({ num }) => scaled(num, 1024, "i")),
  ordinal: conversion(({ num }) => ordinalSuffix(num)),

  void: action(() => undefined),
  trim: action((machine, width) => (machine.str = trimmed(machine, width))),
  putstr: action(({ line, str }) => line.string(str)),
  putstrf: action(({ line, str }, width) => width.columns && line.string(str, width)),
  putnum: action(({ line, num }) => line.number(num)),
  putnumf: action(({ line, num }, width) => width.columns && line.number(num, width)),
  putlit: action((machine) => machine.line.verbatim(machine.printable)),
  zputlit: action((machine) => machine.line.invisible(machine.printable)),
};

/** The functions that neither nmh nor mmh has. */
const LISTING_FUNCTIONS: FunctionTable = {
  depth: fact(({ subject }) => subject.depth),
  attachments: fact(({ subject }) => subject.attachments?.()),
  tree: {
    takes: "nothing",
    gives: "nothing",
    compile:
      () =>
      ({ line, subject: { tree = "" } }) =>
        tree === TREE_PLACE ? line.invisible(tree) : line.verbatim(tree),
  },
  preview: {
    takes: "nothing",
    gives: "string",
    compile:
      () =>
      ({ subject }) =>
        subject.preview?.() ?? "",
  },
  sequence: {
    takes: "text",
    gives: "number",
    compile:
      ({ word }) =>
      ({ subject }) =>
        Number(subject.isIn?.(word.trim()) ?? false),
  },
};

export const FUNCTIONS: ReadonlyMap<string, FormatFunction> = new Map(
  [
    GENERAL_FUNCTIONS,
    LISTING_FUNCTIONS,
    DATE_FUNCTIONS,
    ADDRESS_FUNCTIONS,
    ADDRESS_LIST_FUNCTIONS,
    TERMINAL_FUNCTIONS,
  ].flatMap((table) => Object.entries(table)),
);
