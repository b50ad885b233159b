/** The functions that build the address fields of a draft. */
import { type Address, formatAddress, parseAddresses } from "../../message/address.ts";
import { fail } from "../../system/errors.ts";
import { byteLength, fromBytes, toBytes } from "../../system/text.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Subject } from "./machine.ts";

export const ADDRESS_LIST_FUNCTIONS: FunctionTable = {
  formataddr: appending((subject, address) => subject.admits?.(address) ?? true),
  concataddr: appending(() => true),
  putaddr: {
    takes: "text",
    gives: "nothing",
    compile:
      ({ word: label }) =>
      ({ line, str, num }) => {
        const indent = byteLength(label);
        if (num <= indent) {
          fail(`putaddr -- num register (${num}) must be greater than label width (${indent})`);
        }
        const lines = fold(str.replace(/[\r\n][\r\n\t ]*/g, " "), num - indent);
        const last = lines.pop() ?? "";
        line.literal(label + lines.map((text) => `${text}\n${" ".repeat(indent)}`).join(""));
        line.string(last);
      },
  },
};

/** Adds the argument's addresses to the list that `str` held before. */
function appending(admits: (subject: Subject, address: Address) => boolean): FormatFunction {
  return {
    takes: "expression",
    gives: "nothing",
    deferred: true,
    compile:
      ({ argument }) =>
      (machine) => {
        const list = machine.str;
        argument(machine);
        const added = parseAddresses(machine.str).filter(
          (address) => admits(machine.subject, address) && address.error === undefined,
        );
        machine.str = [list, ...added.map(withGroupMarks)].filter(Boolean).join(", ");
      },
  };
}

/** An address, after its group's name if it is the first member and before `;` if the last. */
function withGroupMarks(address: Address, index: number, all: readonly Address[]): string {
  const { group } = address;
  if (group === undefined) return formatAddress(address);
  const opening = all[index - 1]?.group === group ? "" : `${group}: `;
  return opening + formatAddress(address) + (all[index + 1]?.group === group ? "" : ";");
}

/** Breaks a list into lines of at most `width` bytes, where it can. */
function fold(list: string, width: number): string[] {
  const bytes = toBytes(list).toString("latin1");
  const lines: string[] = [];
  let start = 0;
  while (bytes.length - start > width) {
    const end = lineEnd(bytes, start, width);
    lines.push(bytes.slice(start, end));
    start = end;
    while (bytes[start] === " " || bytes[start] === "\t") start++;
  }
  if (start < bytes.length) lines.push(bytes.slice(start));
  return lines.map((line) => fromBytes(Buffer.from(line, "latin1")));
}

/** After the last comma that fits, or else at the last space, or else as soon after as can be. */
function lineEnd(bytes: string, start: number, width: number): number {
  const fitting = bytes.slice(start, start + width);
  const comma = fitting.lastIndexOf(",");
  if (comma > 0) return start + comma + 1;
  const space = Math.max(fitting.lastIndexOf(" "), fitting.lastIndexOf("\t"));
  if (space > 0) return start + space;
  const rest = /[^, \t]*,?/y;
  rest.lastIndex = start + width - 1;
  rest.test(bytes);
  return Math.max(rest.lastIndex, start + 1);
}
