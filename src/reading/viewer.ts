/** The MIME viewer: nmh's `mhshow`, and mmh's `show`. */
import { closeSync } from "node:fs";
import { dirname } from "node:path";
import { terminalColumns } from "../format/display.ts";
import { formPath, readForm } from "../format/forms.ts";
import { bodyToDisplay } from "../format/mhl/body.ts";
import { compileFilter } from "../format/mhl/filter.ts";
import { usualPager, writerFor } from "../format/mhl/screen.ts";
import { readHeader } from "../message/header.ts";
import { Links } from "../message/links.ts";
import { contentSource } from "../message/mime/part.ts";
import { chunksOf, fileSource, type Source } from "../message/source.ts";
import type { MessageView } from "../message/view.ts";
import { choiceOf, type Content, flattened, numbered } from "../parts/choice.ts";
import { fileInstead, openMessage } from "../parts/input.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { describeError, Exit, explained, fail } from "../system/errors.ts";
import { findProgram } from "../system/programs.ts";
import { saveTemporary, withTemporaryDirectory } from "../system/temporary.ts";
import { unlessQuit, withPager } from "../system/terminal/pager.ts";
import { viewerEntries } from "./entries.ts";
import { headingFor, markerFor } from "./markers.ts";
import { showContent } from "./parts.ts";
import { needsViewer } from "./showproc.ts";
import { between, openAhead, openToShow } from "./verdicts.ts";
import { isTidyWith, type Message, type View, type ViewOptions } from "./viewing.ts";

const NO_HEADER = "mhl.null";
const UNFILED = "(enclosed)";

/** The parser cannot see into an encoded message, so their depth is counted as they are shown. */
const DEPTH_VARIABLE = "MMH_SHOW_DEPTH";
const DEEPEST = 100;

/** Shows the messages that `operands` name, or the `file`. Gives the exit status. */
export async function viewMessages(
  mh: Mh,
  operands: readonly string[],
  options: ViewOptions,
): Promise<number> {
  if (options.file === undefined) return viewAll(mh, takeUp(mh, operands), options);
  const file = fileInstead(mh, operands, options.file);
  const viewFile = (path: string): Promise<number> =>
    viewAll(mh, [{ file: path, name: path }], options);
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
    file: folder.pathOf(number),
    name: String(number),
    place: { folder: folder.name, number },
  }));
}

export async function viewAll(mh: Mh, messages: Message[], options: ViewOptions): Promise<number> {
  if (options.open !== undefined && messages.length > 1)
    fail("only one message at a time with -open");
  const isTidy = isTidyWith(options);
  const isBrief = options.links ?? options.open !== undefined;
  const { keepsToText } = readingHabits(mh.dialect);
  const choice = choiceOf(options);
  const host = isTidy ? withColorPager(mh) : mh;
  const pager = isBrief ? undefined : (options.moreproc ?? usualPager(host));
  const isHeaded = messages.length > 1 || (!isBrief && (!isTidy || mh.stdout.isTerminal));
  const heading = headingFor(mh, { header: isHeaded, ...options }, messages.length);
  const settings = {
    options,
    choice,
    entries: viewerEntries(mh, { omitsSite: isTidy && !choice.isNarrowed }),
    marker: markerFor(mh, options),
    textOnly: !choice.isNarrowed && (options.textonly ?? (keepsToText || isTidy)),
    inlineOnly: !choice.isNarrowed && (options.inlineonly ?? keepsToText),
    partPager: options.concat === false && !isTidy ? pager : undefined,
    isOnTerminal: mh.stdout.isTerminal,
    width: options.width ?? (mh.stdout.isTerminal ? terminalColumns(mh) : undefined),
  };
  // A missing form is one error, not one for each message.
  if (options.form !== undefined && options.form !== NO_HEADER) readForm(mh, options.form);

  if (pager && settings.isOnTerminal) await openAhead(mh, messages, options);
  let status = 0;
  await withPager(host, options.concat === false && !isTidy ? undefined : pager, async (paged) => {
    for (const [index, message] of messages.entries()) {
      const write = writerFor(paged);
      const showEnclosed = async (content: Content): Promise<void> => {
        write(settings.marker(content, message, "content"));
        unlessQuit(await showUnfiled(paged, contentSource(content.part), options));
      };
      const view = { ...settings, mh: paged, write, message, showEnclosed, links: new Links() };
      if (isTidy && index > 0 && !isBrief) write("\n");
      try {
        if (!(await viewMessage(view, heading(message, index)))) status = 1;
      } catch (error) {
        if (error instanceof Exit) throw error;
        const reason = describeError(error);
        const isNamed = typeof message.file === "string" && reason.includes(message.file);
        mh.warn(isNamed ? reason : `message ${message.name}: ${reason}`);
        status = 1;
      }
    }
  });
  return status;
}

/** Gives false if the header could not be shown. */
async function viewMessage(view: View, heading: string): Promise<boolean> {
  const { file, name } = view.message;
  let fd: number | undefined;
  try {
    const source = typeof file === "string" ? fileSource((fd = openMessage(view.mh, file))) : file;
    const { view: message, opened } =
      view.message.ahead ??
      (await openToShow(view.mh, source, view.options).catch((error: unknown) => {
        throw explained(`unable to read ${name}`, error);
      }));
    const content = numbered(message.content, view.options.prefer);
    if (!flattened(content).some((inner) => view.choice.admitsType(inner))) return true;
    view.write(heading);
    return await present({ ...view, opened }, message, content);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

async function present(view: View, message: MessageView, content: Content): Promise<boolean> {
  const { options } = view;
  if (options.links || options.open !== undefined) {
    await (await import("./links.ts")).followLinks(view, content);
    return true;
  }
  return between(view, view.opened?.notices, async () => {
    if (isTidyWith(options)) {
      const { TidyPage } = await import("./tidy/message.ts");
      await new TidyPage(view).show(message, content);
      return true;
    }
    const status = await showHeader(view, message);
    await showContent(view, content);
    return status === 0;
  });
}

/** Without -R, `less` prints the codes for colour. It is also the better pager, if it is there. */
function withColorPager(mh: Mh): Mh {
  if (!mh.stdout.isTerminal) return mh;
  const { LESS = "FX", PAGER = findProgram(mh, "less") } = mh.env;
  return { ...mh, env: { ...mh.env, PAGER, LESS: `-R ${LESS}` } };
}

async function showHeader(view: View, { source, header }: MessageView): Promise<number> {
  const { mh, options, message, partPager } = view;
  const { form = "mhl.headers", moreproc, width, length } = options;
  if (form === NO_HEADER) return 0;
  // The file has only the outer header.
  const isByProgram =
    !view.opened?.protectedHeader && (partPager || hasEntry(mh, ["mhl", "mhlproc"]));
  if (typeof message.file !== "string" || !isByProgram) {
    const manner = { width, isForDisplay: true, omitsBody: true };
    const name = (mh.env.mhfolder ? `${mh.env.mhfolder}:` : "") + message.name;
    const filter = compileFilter(mh, readForm(mh, form), manner);
    for (const text of filter({ source, header, name })) view.write(text);
    return 0;
  }
  const args = ["-form", formPath(mh, form) ?? form, "-nobody", message.name];
  if (!partPager) args.push("-nomoreproc");
  else if (moreproc) args.push("-moreproc", moreproc);
  if (width) args.push("-width", String(width));
  if (length) args.push("-length", String(length));

  // As in nmh, the mhlproc is run in the folder and given the message's number.
  const cwd = message.place && dirname(message.file);
  mh.stdout.flush();
  return unlessQuit(await runProc(mh, "mhlproc", args, { stdout: mh.stdout.fd, cwd }));
}

/** Shows a message that is in no file, as `show -file` would. Only the user's programs get a copy. */
export async function showUnfiled(
  mh: Mh,
  source: Source,
  { decrypt }: ViewOptions = {},
): Promise<number> {
  const depth = Number(mh.env[DEPTH_VARIABLE] ?? 0) + 1;
  if (depth > DEEPEST) fail(`messages are nested deeper than the limit of ${DEEPEST}`);
  const env = { ...mh.env, [DEPTH_VARIABLE]: String(depth) };
  if (hasEntry(mh, ["show", "showproc", "mhshow", "showmimeproc", "mhl", "mhlproc"])) {
    mh.stdout.flush();
    return withTemporaryDirectory(mh, (directory) => {
      const path = saveTemporary(directory, chunksOf(source));
      return mh.run("show", [...(decrypt === false ? ["-nodecrypt"] : []), "-file", path], {
        stdout: mh.stdout.fd,
        env,
      });
    });
  }
  if (readingHabits(mh.dialect).showIsViewer || needsViewer(mh, source, decrypt)) {
    return viewAll({ ...mh, env }, [{ file: source, name: UNFILED }], { decrypt });
  }
  const header = readHeader(source);
  const filter = compileFilter(mh, readForm(mh, "mhl.format"), { isForDisplay: true });
  const display = { isForPerson: true, flowWidth: filter.width - 1 };
  const body = bodyToDisplay(mh, source, header, display);
  for (const text of filter({ source, header, name: UNFILED, body })) writerFor(mh)(text);
  return 0;
}

function hasEntry({ profile }: Mh, names: readonly string[]): boolean {
  return names.some((name) => profile.own(name));
}
