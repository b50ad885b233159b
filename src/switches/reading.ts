/** Our own ways to read, which `show` hands on to `mhshow`. */
import { count, flag, toggle } from "./declare.ts";

/** `show` hands a switch that it does not know to the showproc, so these take no short word. */
const ours = (minimum: number) => ({ origin: "ours", minimum }) as const;

export const readingSwitches = {
  tidy: toggle("show only the main fields, the text and a list of attachments", ours(4)),
  quotes: toggle("with -tidy, show long quotations whole (the default in a pipe)", ours(4)),
  links: flag("list the links, by number", ours(4)),
  open: count("link", "give the link with this number to $BROWSER", ours(4)),
  thread: toggle("show the whole conversation, in order", ours(4)),
  all: toggle("with -thread, follow it through all folders", ours(3)),
};
