import { type Aliases, profileAliasFiles, readAliases } from "../aliases/aliases.ts";
import { parseAddresses } from "../message/address.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, list, toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";
import { byteLength } from "../system/text.ts";

/** A line that has reached this column is folded at its next comma. */
const FOLD_COLUMN = 68;

export const ali = defineCommand({
  summary: "list mail aliases",
  usage: "[switches] aliases ...",
  switches: {
    alias: list("aliasfile", "read this file before the usual ones", { origin: "nmh" }),
    noalias: flag("do not read the usual files", { origin: "nmh" }),
    file: list("aliasfile", "read this file in place of the usual ones", { origin: "mmh" }),
    list: toggle("print one address a line"),
    normalize: toggle("no effect: host names are compared as written", { origin: "mmh" }),
    user: toggle("list the aliases that lead to each address"),
  },
  run({ switches, operands }, mh) {
    const { alias = [], file = [] } = switches;
    if (switches.user && operands.length === 0) {
      fail(`usage: ${mh.name} -user addresses ...  (you forgot the addresses)`);
    }
    const readsUsual = !switches.noalias && file.length === 0;
    const files = [...alias, ...file, ...(readsUsual ? profileAliasFiles(mh) : [])];
    const aliases = readAliases(mh, files, { site: readsUsual });

    const print = (label: string, items: readonly string[]): void =>
      mh.stdout.line(label + (switches.list ? stacked : folded)(items, byteLength(label)));
    for (const word of operands) {
      print("", switches.user ? owners(aliases, word) : aliases.expand(word));
    }
    if (operands.length > 0) return;
    for (const { name, members } of aliases.list()) {
      print(`${name}: `, members.length > 0 ? members : ["<empty>"]);
    }
  },
});

function owners(aliases: Aliases, word: string): string[] {
  const [address] = parseAddresses(word);
  if (!address || address.error) fail(`bad address "${word}"`);
  const names = aliases.leadingTo(address);
  return names.length > 0 ? names : [word];
}

function stacked(items: readonly string[], margin: number): string {
  return items.join(`\n${" ".repeat(margin)}`);
}

function folded(items: readonly string[], margin: number): string {
  let column = margin || 1;
  const pieces = items.map((item, index) => {
    const folds = index > 0 && column >= FOLD_COLUMN;
    // nmh counts the comma before a fold towards the new line.
    if (folds) column = 0;
    column += (index > 0 ? ", ".length : 0) + byteLength(item);
    return index === 0 ? item : `,${folds ? "\n" : ""} ${item}`;
  });
  return pieces.join("");
}
