import { displayOn } from "../format/display.ts";
import { chosenFormat, defaultScanFormat } from "../format/forms.ts";
import { createJsonMaker } from "../format/message-json.ts";
import { createLineMaker, factsIn, withOpenMessage } from "../format/scan-line.ts";
import { terminalCodes } from "../format/terminal-codes.ts";
import { formatDate, localDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { type Listable, Lister, type Listing } from "../search/listing.ts";
import { splitOperands } from "../store/folder-names.ts";
import type { Folder } from "../store/folder.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { count, fileOrDash, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";

const switches = {
  clear: toggle("end by clearing the screen, or with a form feed", { origin: "nmh" }),
  ...formSwitches,
  header: toggle("start with the folder's name and the date", { origin: "nmh" }),
  width: count("columns", "cut lines at this width; 0 for no limit"),
  reverse: toggle("list the last message, or conversation, first", { origin: "nmh" }),
  file: value("file", "list this mbox, MMDF file or Maildir; `-` is standard input", {
    minimum: 4,
    accepts: fileOrDash,
  }),
  threads: toggle("list conversations as trees", { origin: "ours" }),
  json: toggle("print one JSON object for each message", { origin: "ours" }),
};

type Options = SwitchValues<typeof switches>;

export const scan = defineCommand({
  summary: "list messages, one a line",
  usage: "[+folder] [msgs] [switches]",
  switches,
  run({ switches: options, operands }, mh) {
    return options.file === undefined
      ? scanFolder(mh, operands, options)
      : scanFile(mh, options.file, operands, options);
  },
});

function scanFolder(mh: Mh, operands: string[], options: Options): number {
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
  const { folder, messages } = selection;
  const listing = listingFor(mh, folder, options);
  rememberSelection(mh, selection);
  // A long listing is often interrupted, and the folder should stay current all the same.
  mh.context.save();
  const listable: Listable = {
    numbers: [...messages],
    open: (number, use) => withOpenMessage(folder.pathOf(number), use),
    factsOf: factsIn(mh, folder),
  };
  return print(mh, folder.name, new Lister(mh, listable, listing), options);
}

async function scanFile(mh: Mh, file: string, operands: string[], options: Options): Promise<number> {
  const { folder, rest } = splitOperands(mh, operands);
  if (rest.length > 0) fail('"msgs" not allowed with -file');
  if (folder !== undefined) fail('"+folder" not allowed with -file');
  const path = file === "-" ? file : below(mh.cwd, file);
  const listing = listingFor(mh, path, { ...options, reverse: false });
  const { withListableFile } = await import("../search/listable-file.ts");
  return withListableFile(mh, path, (listable) =>
    print(mh, path === "-" ? "stdin" : path, new Lister(mh, listable, listing), options),
  );
}

function listingFor(mh: Mh, place: Folder | string, options: Options): Listing {
  const { threads, reverse, width } = options;
  if (options.json) return { threads, reverse, lineFor: createJsonMaker(mh, place), showsPlace: false };
  const text = chosenFormat(mh, options.form) ?? defaultScanFormat(mh, options);
  const lineFor = createLineMaker(mh, { form: `=${text}`, width });
  return { threads, reverse, lineFor, showsPlace: /\((depth|tree)\b/.test(text) };
}

function print(mh: Mh, title: string, lister: Lister, { json, header, clear }: Options): number {
  const display = json ? (line: string) => mh.stdout.write(line) : displayOn(mh);
  if (header && !json) mh.stdout.line(`FOLDER ${title}\t${formatDate(localDate(mh.now()))}`);
  for (const line of lister.lines()) display(line);
  if (clear && !json) mh.stdout.write(terminalCodes(mh.env)?.clear ?? "\f");
  return Number(lister.hasRefused);
}
