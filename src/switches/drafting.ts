/** Switches that comp, repl, forw and dist share. */
import { checkedWidth } from "../message/header-text.ts";
import type { Given } from "./command.ts";
import { flag, list, once, sets, type Switch, toggle, value } from "./declare.ts";

const NMH = { origin: "nmh" } as const;

export const editorSwitches = {
  editor: value("editor", "start with this editor"),
  noedit: sets("editor", "", "start with no editor", NMH),
};

export const whatnowSwitches = {
  whatnowproc: value("program", 'have this program ask "What now?"'),
  nowhatnowproc: sets("whatnowproc", "", "make the draft and do no more", NMH),
};

export const addressSwitches = {
  from: list("address", "send from this address", NMH),
  to: list("address", "send to this address", NMH),
  cc: list("address", "send a copy to this address", NMH),
};

const width: Switch<number> = {
  ...NMH,
  help: "fold addresses at this width; by default 72",
  argument: "columns",
  read: ({ argument = "" }) => checkedWidth(parseInt(argument, 10) || 0),
};

const file = once(
  value("file", "take the message from this file", { minimum: 4 }),
  "only one file at a time!",
);

/** Those that each command lists in a place of its own. */
export const drafting = {
  annotate: toggle("note in the original that this was done, once it is sent"),
  attach: list("file", "attach this file", { origin: "ours", minimum: 3 }),
  atfile: toggle("link the original to ./@ while editing", NMH),
  build: flag("write the draft in the mail root for a front end, and stop", { minimum: 5 }),
  fcc: list("mailbox", "file a copy in this folder", NMH),
  form: value("formfile", "start from this form"),
  inplace: toggle("annotate under every name that the message has", NMH),
  subject: value("text", "use this subject", NMH),
  tidy: toggle("decode names and the subject, and break quoted text between words", {
    origin: "ours",
    minimum: 2,
  }),
  width,
  file,
};

/** `-filter`, `-format` and `-mime` undo each other, unless `areIndependent`: order decides. */
export function inclusionFrom(
  given: readonly Given[],
  defaults: { filter: string | undefined; mime: boolean },
  { standardFilter, areIndependent = false }: { standardFilter: string; areIndependent?: boolean },
): typeof defaults {
  let { filter, mime } = defaults;
  for (const { name, value = standardFilter } of given) {
    if (/^(noformat|nofilter|accept|decline|tentative)$/.test(name ?? "")) filter = undefined;
    if (name === "nomime") mime = false;
    if (name === "format" || name === "filter") {
      filter = value;
      if (!areIndependent) mime = false;
    }
    if (name === "mime") {
      mime = true;
      if (!areIndependent) filter = undefined;
    }
    if (name === "digest") mime &&= defaults.mime;
  }
  return { filter, mime };
}
