/** The functions that build the address fields of a draft. */
import { formatAddress, parseAddresses } from "../../message/address.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";

/** Adds the argument's addresses to the list that `str` held before. */
function appending({ isFiltered }: { isFiltered: boolean }): FormatFunction {
  return {
    takes: "expression",
    gives: "nothing",
    deferred: true,
    compile:
      ({ argument }) =>
      (machine) => {
        const list = machine.str;
        argument(machine);
        const added = parseAddresses(machine.str)
          .filter(({ error, mailbox }) => error === undefined && mailbox !== "")
          .filter((address) => !isFiltered || (machine.subject.admits?.(address) ?? true))
          .map(formatAddress);
        machine.str = [list, ...added].filter(Boolean).join(", ");
      },
  };
}

/** Folds after commas, lining the addresses up below the first. */
function fold(label: string, list: string, width: number): string {
  const lines: string[] = [];
  for (const piece of list.split(/(?<=,) /)) {
    const last = lines.at(-1);
    const fits = last !== undefined && label.length + last.length + 1 + piece.length <= width;
    if (fits) lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(piece);
  }
  return label + lines.join(`\n${" ".repeat(label.length)}`);
}

export const ADDRESS_LIST_FUNCTIONS: FunctionTable = {
  formataddr: appending({ isFiltered: true }),
  concataddr: appending({ isFiltered: false }),
  putaddr: {
    takes: "text",
    gives: "nothing",
    compile:
      ({ word }) =>
      ({ line, str, num }) =>
        line.literal(fold(word, str, num)),
  },
};
