/** The functions that work on `num`. */
import type { FormatFunction, FunctionTable } from "./definition.ts";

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

function spelling(spell: (num: number) => string): FormatFunction {
  return { takes: "expression", gives: "string", compile: () => (machine) => spell(machine.num) };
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

function ordinalSuffix(value: number): string {
  const isTeen = Math.floor(value / 10) % 10 === 1;
  return (isTeen ? undefined : ["th", "st", "nd", "rd"][value % 10]) ?? "th";
}

export const NUMBER_FUNCTIONS: FunctionTable = {
  num: arithmetic((_, literal) => literal),
  plus: arithmetic((num, literal) => literal + num),
  minus: arithmetic((num, literal) => literal - num),
  multiply: arithmetic((num, literal) => num * literal),
  divide: arithmetic((num, literal) => (literal === 0 ? 0 : Math.trunc(num / literal))),
  modulo: arithmetic((num, literal) => (literal === 0 ? 0 : num % literal)),

  eq: comparison("number", (num, literal) => num === literal),
  ne: comparison("number", (num, literal) => num !== literal),
  gt: comparison("number", (num, literal) => num > literal),
  zero: comparison("expression", (num) => num === 0),
  nonzero: comparison("expression", (num) => num !== 0),

  kilo: spelling((num) => scaled(num, 1000, "")),
  kibi: spelling((num) => scaled(num, 1024, "i")),
  ordinal: spelling(ordinalSuffix),
};
