import { readForm } from "../format/forms.ts";
import { type Listing, listFiles } from "../format/mhl/files.ts";
import { compileFilter } from "../format/mhl/filter.ts";
import { usualPager } from "../format/mhl/screen.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import { defineCommand } from "../switches/command.ts";
import {
  count,
  flag,
  type SwitchOptions,
  type SwitchValues,
  toggle,
  value,
  versionAndHelp,
} from "../switches/declare.ts";
import {
  formatProgramSwitches,
  pagerSwitches,
  positive,
  screenSwitches,
} from "../switches/display.ts";
import { withPager } from "../system/terminal/pager.ts";
import { terminalSize } from "../system/terminal/terminal.ts";

const DEFAULT_LENGTH = 40;

/** What `forw` and `repl` pass to their mhlproc must be spelled in full. */
const internal = (name: string): SwitchOptions => ({ hidden: true, minimum: name.length });

const switches = {
  bell: toggle("ring the bell at the foot of each page", { origin: "nmh" }),
  clear: toggle("clear the screen for each page, or end each message with a form feed", {
    origin: "nmh",
  }),
  folder: value("+folder", "the folder name that MessageName prints", { origin: "nmh" }),
  form: value("formfile", "lay messages out by this form"),
  ...pagerSwitches,
  ...screenSwitches,
  sleep: count("seconds", "has no effect, as in nmh", { origin: "nmh" }),
  dashstuffing: toggle("escape leading dashes when forwarding", internal("dashstuffing")),
  ...versionAndHelp(),
  forward: flag("quote the messages for a draft", internal("forward")),
  forwall: flag("also mark where each starts and ends", internal("forwall")),
  digest: value("list", "mark them as a digest of this list", internal("digest")),
  volume: positive("number", "the digest's volume", internal("volume")),
  issue: positive("number", "the digest's issue", internal("issue")),
  nobody: flag("leave out the body", internal("nobody")),
  ...formatProgramSwitches,
  readable: flag("convert the body's charset, and refill flowed text", { origin: "ours" }),
};

export const mhl = defineCommand({
  summary: "lay out messages by a form",
  usage: "[switches] [files ...]",
  switches,
  async run({ switches, operands }, mh) {
    const listing = listingFor(mh, switches);
    const mayPage = listing.display && readingHabits(mh.dialect).mhlPages;
    const pager = mayPage ? (switches.moreproc ?? usualPager(mh)) : undefined;
    const { global } = listing.filter;
    if (mayPage && !pager && mh.stdout.isTerminal) {
      const rows = terminalSize(mh.stdout.fd)?.rows;
      listing.paging = {
        length: switches.length ?? global.length ?? (rows ? rows - 1 : DEFAULT_LENGTH),
        bell: switches.bell ?? global.bell ?? true,
        clear: switches.clear ?? global.clearscreen ?? false,
      };
    }
    const failures = await withPager(mh, pager, (paged) => listFiles(paged, operands, listing));
    return failures ? 1 : 0;
  },
});

function listingFor(mh: Mh, given: SwitchValues<typeof switches>): Listing {
  const { form = "mhl.format", digest, volume, issue, readable } = given;
  const isQuoting = given.forward ?? given.forwall ?? false;
  const filter = compileFilter(mh, readForm(mh, form), {
    width: given.width,
    formatproc: given.fmtproc,
    stuffsDashes: isQuoting && given.dashstuffing !== false,
    isForDisplay: !isQuoting,
    omitsBody: given.nobody,
  });
  const display = {
    isForPerson: readable ?? mh.stdout.isTerminal,
    flowWidth: readable && filter.width - 1,
  };
  return {
    filter,
    folder: given.folder ?? mh.env.mhfolder,
    display: isQuoting ? undefined : display,
    forwarding: given.forwall && { digest: digest ? { name: digest, volume, issue } : undefined },
    feedsForms: given.clear && !isQuoting && !mh.stdout.isTerminal,
  };
}
