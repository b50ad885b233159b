import { basename } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { currentFolder, folderNamed, isFolderWord } from "../../store/folders/names.ts";
import { foldersBelow, ROOT, tryReadFolder } from "../../store/folders/tree.ts";
import type { Command } from "../../switches/command.ts";
import { matchSpellings, spellingsOf } from "../../switches/spellings.ts";
import type { Host } from "../../system/host.ts";
import { pageNames } from "../manual.ts";
import { openMh } from "../run.ts";
import { SETUP_OPTIONS } from "../setup/options.ts";
import { COMMANDS } from "../table.ts";
import { SHELLS } from "./scripts.ts";

/** The commands of mmh itself, with what may follow each. */
const OWN_COMMANDS: Record<string, () => readonly string[]> = {
  completion: () => SHELLS,
  demo: () => [],
  doctor: () => ["--fix", "--offline"],
  export: () => ["--maildir"],
  help: pageNames,
  import: () => [],
  index: () => ["--status", "--drop"],
  install: () => ["--symlink", "--force", "--man"],
  licences: () => [],
  setup: () => Object.keys(SETUP_OPTIONS).map((name) => `--${name}`),
  undo: () => ["--list"],
  uninstall: () => ["--man"],
};

/** Prints, one a line, what the last of `words` may become. The first is the command. */
export async function complete(host: Host, words: readonly string[]): Promise<number> {
  const partial = words.at(-1) ?? "";
  const [program = "", ...rest] = words.slice(0, -1);
  const [name, ...args] = basename(program) === "mmh" ? rest : [basename(program), ...rest];
  const command = await COMMANDS.get(name ?? "")?.();
  const candidates = command
    ? forCommand(openMh(host, "mmh"), command, args, partial)
    : forMmh(name, partial);
  for (const candidate of new Set(candidates)) {
    if (candidate.startsWith(partial) && !/[\0-\x1f]/.test(candidate)) host.stdout.line(candidate);
  }
  return 0;
}

function forMmh(name: string | undefined, partial: string): readonly string[] {
  if (name === undefined) return [...COMMANDS.keys(), ...Object.keys(OWN_COMMANDS)];
  const words = Object.hasOwn(OWN_COMMANDS, name) ? OWN_COMMANDS[name]?.() : [];
  return words?.filter((word) => word.startsWith("-") === partial.startsWith("-")) ?? [];
}

function forCommand(mh: Mh, command: Command, args: readonly string[], partial: string): string[] {
  const spellings = spellingsOf(command.switches).filter(({ declaration }) => !declaration.hidden);
  if (partial.startsWith("-")) return spellings.map(({ name }) => `-${name}`);
  if (isFolderWord(partial)) return folders(mh, partial);

  const previous = args.at(-1) ?? "";
  const [open] = previous.startsWith("-")
    ? matchSpellings(spellings, previous.slice(1), mh.dialect.name)
    : [];
  const argument = open?.declaration.argument;
  if (open?.name === "sequence") return sequences(mh, args);
  if (argument !== undefined) return argument.includes("+folder") ? folders(mh, "+") : [];

  if (!/msg|sequences/.test(command.usage))
    return command.usage.includes("+folder") ? folders(mh, "+") : [];
  const { first, prev, cur, next, last, all } = mh.dialect.reservedNames;
  return [first, prev, cur, next, last, all, ...sequences(mh, args)];
}

function folders(mh: Mh, partial: string): string[] {
  const parent = partial.slice(0, partial.lastIndexOf("/") + 1) || partial.charAt(0);
  const name = folderNamed(mh, parent);
  // Below an absolute path there may be a whole file system.
  const depth = name.startsWith("/") ? 1 : Infinity;
  const skipped = name === ROOT || name === "/" ? name.length : name.length + 1;
  return foldersBelow(mh, name, { depth, isPlain: true }).map(
    (child) => parent + child.slice(skipped),
  );
}

function sequences(mh: Mh, args: readonly string[]): string[] {
  const word = args.find(isFolderWord);
  const folder = tryReadFolder(mh, word === undefined ? currentFolder(mh) : folderNamed(mh, word));
  return folder?.sequences.names ?? [];
}
