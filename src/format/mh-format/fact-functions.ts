/** The functions that fetch something: from the message, the listing, the user or the format. */
import { fullName, localHostName, localMailbox, loginName } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { byteLength } from "../../system/text.ts";
import { TREE_PLACE } from "../thread-tree.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";
import type { Machine } from "./machine.ts";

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

export const FACT_FUNCTIONS: FunctionTable = {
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

  // Neither nmh nor mmh has the rest.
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
