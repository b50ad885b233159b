/** The switches that make up a search expression. Their order matters, so read them from `given`. */
import {
  anyWord,
  flag,
  type Switch,
  type Switches,
  type SwitchOptions,
  toggle,
  value,
} from "./declare.ts";

/** `options` apply to all of them, for a command that has them in one dialect only. */
export function criterionSwitches(options: SwitchOptions = {}): Switches {
  // nmh's `-help` has two spaces before "pattern".
  const pattern = (help: string): Switch<string> =>
    value(" pattern", help, { accepts: anyWord, ...options });
  const date = (help: string): Switch<string> =>
    value("date", help, { accepts: anyWord, ...options });
  return {
    and: flag("both what is before and what is after must hold", options),
    or: flag("either may hold", options),
    not: flag("what is after must not hold", options),
    lbrace: flag("open a group", options),
    rbrace: flag("close a group", options),
    cc: pattern("match in the Cc field"),
    date: pattern("match in the Date field"),
    from: pattern("match in the From field"),
    search: pattern("match anywhere in the message"),
    subject: pattern("match in the Subject field"),
    to: pattern("match in the To field"),
    "-othercomponent": pattern("match in any field: put its name after the two dashes"),
    after: date("sent after this date"),
    before: date("sent before this date"),
    datefield: value("field", "the field for the -after and -before that follow", {
      minimum: 5,
      ...options,
    }),
  };
}

/** What no other MH has. */
export const ownCriterionSwitches = {
  duplicates: flag("a later copy of another message", { origin: "ours" }),
  words: value("words", "has all these words and quoted phrases, in any case, with any accents", {
    origin: "ours",
    minimum: 2,
    accepts: anyWord,
  }),
  attachment: value("pattern", "match in the name or the type of an attachment", {
    origin: "ours",
    minimum: 2,
    accepts: anyWord,
  }),
  raw: toggle("let -search see the message as it is stored, not only what a reader sees", {
    origin: "ours",
    minimum: 2,
  }),
  regex: toggle("read patterns as full regular expressions", { origin: "ours" }),
};
