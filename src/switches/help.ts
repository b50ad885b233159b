import type { Mh } from "../profile/mh.ts";
import { versionWord } from "../profile/version.ts";
import { widest } from "../system/text.ts";
import type { Command } from "./command.ts";
import type { Inquiry } from "./parse.ts";
import { isNative, listSpellings, spellingsOf } from "./spellings.ts";

export function answerInquiry(inquiry: Inquiry, command: Command, mh: Mh): string[] {
  switch (inquiry) {
    case "usage":
      return command.ownHelp?.(mh) ?? usage(command, mh);
    case "explanation":
      return explanation(command, mh);
    case "version":
      return [`${mh.name} -- ${versionWord(mh.dialect)}, an independent compatible implementation`];
  }
}

/** Scripts and front ends parse this, so up to the first blank line it is exactly nmh's. */
function usage(command: Command, mh: Mh): string[] {
  const { name, profile } = mh;
  const spellings = spellingsOf(command.switches);
  const standard = spellings.filter((spelling) => isNative(spelling, "nmh"));
  const added = spellings.filter((spelling) => !isNative(spelling, "nmh"));
  const defaults = profile.get(name);
  return [
    `Usage: ${name}${command.hasColonInUsage ? ":" : ""} ${command.usage}`,
    "  switches are:",
    ...(command.synopses ?? listSpellings(standard, true)),
    "",
    ...(defaults ? [`Profile: ${defaults}`, ""] : []),
    "  further switches are:",
    ...listSpellings(added, true),
    "",
    `Run "${name} --help" for a line on each switch.`,
  ];
}

function explanation(command: Command, { name }: Mh): string[] {
  const rows = describeSwitches(command);
  const width = widest(rows, ({ synopsis }) => synopsis.length);
  return [
    `${name} - ${command.summary}`,
    "",
    `Usage: ${name} ${command.usage}`,
    "",
    ...rows.map(({ synopsis, help }) => `  ${synopsis.padEnd(width)}  ${help}`),
  ];
}

/** Each switch with its line of help, for `--help` and the manual. Two dialects may share a name. */
export function describeSwitches(command: Command): { synopsis: string; help: string }[] {
  return spellingsOf(command.switches)
    .filter(({ isNegated }) => !isNegated)
    .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
    .map(({ name, declaration: { hasNegation, argument, help } }) => ({
      synopsis: `-${hasNegation ? "[no]" : ""}${name}${argument ? ` ${argument}` : ""}`,
      help,
    }));
}
