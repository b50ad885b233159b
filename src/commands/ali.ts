import { type Aliases, profileAliasFiles, readAliases } from "../aliases/aliases.ts";
import { parseAddresses } from "../message/address.ts";
import type { Mh } from "../profile/mh.ts";
import { defineCommand } from "../switches/command.ts";
import { anyWord, flag, list, toggle, value } from "../switches/declare.ts";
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
    search: value("text", "find people in the aliases and in the mail", {
      origin: "ours",
      accepts: anyWord,
    }),
  },
  async run({ switches, operands }, mh) {
    const { alias = [], file = [] } = switches;
    if (switches.user && operands.length === 0) {
      fail(`usage: ${mh.name} -user addresses ...  (you forgot the addresses)`);
    }
    const readsUsual = !switches.noalias && file.length === 0;
    const files = [...alias, ...file, ...(readsUsual ? profileAliasFiles(mh) : [])];
    const aliases = readAliases(mh, files, { site: readsUsual });
    if (switches.search !== undefined) {
      if (switches.user) fail("-user is not allowed with -search");
      return listPeople(mh, [switches.search, ...operands].join(" "), aliases);
    }

    const print = (label: string, items: readonly string[]): void =>
      mh.stdout.line(label + (switches.list ? stacked : folded)(items, byteLength(label)));
    for (const word of operands) {
      print("", switches.user ? owners(aliases, word) : aliases.expand(word));
    }
    for (const { name, members } of operands.length > 0 ? [] : aliases.list()) {
      print(`${name}: `, members.length > 0 ? members : ["<empty>"]);
    }
    return 0;
  },
});

/** As mutt's query_command must: a line for the user, then address, name and remark between tabs. */
async function listPeople(mh: Mh, query: string, aliases: Aliases): Promise<number> {
  const { findPeople } = await import("../search/people.ts");
  const { displayOn, harmless } = await import("../format/display.ts");
  const display = displayOn(mh);
  const people = findPeople(mh, query, aliases.list());
  mh.stdout.line(`${people.length} found`);
  for (const { address, name, aliases, written } of people) {
    const remarks = [...aliases.map((alias) => `alias ${alias}`), written > 0 && `${written} sent`];
    // mutt takes two tabs for one.
    display(harmless(`${address}\t${name || " "}\t${remarks.filter(Boolean).join(", ")}\n`));
  }
  return Number(people.length === 0);
}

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
