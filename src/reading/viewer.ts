/** The MIME viewer: nmh's `mhshow`, and mmh's `show`. */
import { closeSync } from "node:fs";
import { dirname } from "node:path";
import { terminalColumns } from "../format/display.ts";
import { formPath, readForm } from "../format/forms.ts";
import { usualPager, writerFor } from "../format/mhl/screen.ts";
import { fileSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { choiceOf, numbered } from "../parts/choice.ts";
import { fileInstead, openMessage } from "../parts/input.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { attempt, describeError, Exit } from "../system/errors.ts";
import { saveTemporary, withTemporaryDirectory } from "../system/temporary.ts";
import { unlessQuit, withPager } from "../system/terminal/pager.ts";
import { viewerEntries } from "./entries.ts";
import { headingFor, markerFor } from "./markers.ts";
import { showContent } from "./parts.ts";
import type { Message, View, ViewOptions } from "./viewing.ts";

const NO_HEADER = "mhl.null";

/** Shows the messages that `operands` name, or the `file`. Gives the exit status. */
export async function viewMessages(
  mh: Mh,
  operands: readonly string[],
  options: ViewOptions,
): Promise<number> {
  if (options.file === undefined) return viewAll(mh, takeUp(mh, operands), options);
  const file = fileInstead(mh, operands, options.file);
  const viewFile = (path: string): Promise<number> => viewAll(mh, [{ path, name: path }], options);
  if (file !== "-") return viewFile(file);
  return withTemporaryDirectory(mh, (directory) =>
    viewFile(saveTemporary(directory, mh.stdin.chunks())),
  );
}

/** The messages count as seen before they are shown, for the pager may be quit or killed. */
function takeUp(mh: Mh, operands: readonly string[]): Message[] {
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const { folder, messages } = selection;
  rememberSelection(mh, selection, { cur: messages.last, seen: true });
  mh.context.save();
  return Array.from(messages, (number) => ({
    path: folder.pathOf(number),
    name: String(number),
    place: { folder: folder.name, number },
  }));
}

async function viewAll(mh: Mh, messages: Message[], options: ViewOptions): Promise<number> {
  const { keepsToText } = readingHabits(mh.dialect);
  const choice = choiceOf(options);
  const pager = options.moreproc ?? usualPager(mh);
  const heading = headingFor(mh, options, messages.length);
  const settings = {
    options,
    choice,
    entries: viewerEntries(mh),
    marker: markerFor(mh, options),
    textOnly: !choice.isNarrowed && (options.textonly ?? keepsToText),
    inlineOnly: !choice.isNarrowed && (options.inlineonly ?? keepsToText),
    partPager: options.concat === false ? pager : undefined,
    isOnTerminal: mh.stdout.isTerminal,
    width: options.width ?? (mh.stdout.isTerminal ? terminalColumns(mh) : undefined),
  };
  // A missing form is one error, not one for each message.
  if (options.form !== undefined && options.form !== NO_HEADER) readForm(mh, options.form);

  let status = 0;
  await withPager(mh, options.concat === false ? undefined : pager, async (paged) => {
    for (const [index, message] of messages.entries()) {
      const view = { ...settings, mh: paged, write: writerFor(paged), message };
      try {
        if (!(await viewMessage(view, heading(message, index)))) status = 1;
      } catch (error) {
        if (error instanceof Exit) throw error;
        const reason = describeError(error);
        mh.warn(reason.includes(message.path) ? reason : `message ${message.name}: ${reason}`);
        status = 1;
      }
    }
  });
  return status;
}

/** Gives false if the header could not be shown. */
async function viewMessage(view: View, heading: string): Promise<boolean> {
  const { path } = view.message;
  const fd = openMessage(view.mh, path);
  try {
    const root = attempt(`unable to read ${path}`, () => new MessageView(fileSource(fd)).content);
    const content = numbered(root, view.options.prefer);
    if (!view.choice.admitsType(content)) return true;
    view.write(heading);
    const status = await showHeader(view);
    await showContent(view, content);
    return status === 0;
  } finally {
    closeSync(fd);
  }
}

/** As in nmh, the mhlproc is run in the folder and given the message's number. */
async function showHeader({ mh, options, message, partPager }: View): Promise<number> {
  const { form = "mhl.headers", moreproc, width, length } = options;
  if (form === NO_HEADER) return 0;
  const args = ["-form", formPath(mh, form) ?? form, "-nobody", message.name];
  if (!partPager) args.push("-nomoreproc");
  else if (moreproc) args.push("-moreproc", moreproc);
  if (width) args.push("-width", String(width));
  if (length) args.push("-length", String(length));

  const cwd = message.place && dirname(message.path);
  mh.stdout.flush();
  return unlessQuit(await runProc(mh, "mhlproc", args, { stdout: mh.stdout.fd, cwd }));
}
