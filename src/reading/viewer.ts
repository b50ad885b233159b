/** The MIME viewer: nmh's `mhshow`, and mmh's `show`. */
import { closeSync } from "node:fs";
import { terminalColumns } from "../format/display.ts";
import { readForm } from "../format/forms.ts";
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
import { describeError, Exit, explained, fail } from "../system/errors.ts";
import { findProgram } from "../system/programs.ts";
import { saveTemporary, withTemporaryDirectory } from "../system/temporary.ts";
import { unlessQuit, withPager } from "../system/terminal/pager.ts";
import { viewerEntries } from "./entries.ts";
import { hasEntry, NO_HEADER, showHeader } from "./header.ts";
import { headingFor, markerFor } from "./markers.ts";
import { showContent } from "./parts.ts";
import { needsViewer } from "./showproc.ts";
import { messageAt, takeUp } from "./taking.ts";
import { between, openAhead, openToShow } from "./verdicts.ts";
import { isTidyWith, type Message, type View, type ViewOptions } from "./viewing.ts";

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
  if (options.file === undefined) return viewAll(mh, takeUp(mh, operands).map(messageAt), options);
  const file = fileInstead(mh, operands, options.file);
  const viewFile = (path: string): Promise<number> =>
    viewAll(mh, [{ file: path, name: path }], options);
  if (file !== "-") return viewFile(file);
  return withTemporaryDirectory(mh, (directory) =>
    viewFile(saveTemporary(directory, mh.stdin.chunks())),
  );
}

export async function viewAll(mh: Mh, messages: Message[], options: ViewOptions): Promise<number> {
  const count = messages.length;
  if (options.open !== undefined && count > 1) fail("only one message at a time with -open");
  const layout = layoutOf(options);
  const host = layout === "tidy" ? withColorPager(mh) : mh;
  const pager = layout === "links" ? undefined : (options.moreproc ?? usualPager(host));
  const pagesParts = layout === "usual" && options.concat === false;
  const isHeaded = count > 1 || layout === "usual" || (layout === "tidy" && mh.stdout.isTerminal);
  const heading = headingFor(mh, { header: isHeaded, ...options }, count);
  const settings = { ...settingsFor(mh, options), partPager: pagesParts ? pager : undefined };
  // A missing form is one error, not one for each message.
  if (options.form !== undefined && options.form !== NO_HEADER) readForm(mh, options.form);

  if (pager && settings.isOnTerminal) await openAhead(mh, messages, options);
  let status = 0;
  await withPager(host, pagesParts ? undefined : pager, async (paged) => {
    for (const [index, message] of messages.entries()) {
      const write = writerFor(paged);
      const showEnclosed = async (content: Content): Promise<void> => {
        write(settings.marker(content, message, "content"));
        unlessQuit(await showUnfiled(paged, contentSource(content.part), options));
      };
      const view = { ...settings, mh: paged, write, message, showEnclosed, links: new Links() };
      if (layout === "tidy" && index > 0) write("\n");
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

function layoutOf(options: ViewOptions): "links" | "tidy" | "usual" {
  if (options.links || options.open !== undefined) return "links";
  return isTidyWith(options) ? "tidy" : "usual";
}

/** What is the same for all the messages. */
function settingsFor(
  mh: Mh,
  options: ViewOptions,
): Omit<View, "mh" | "write" | "message" | "showEnclosed" | "links" | "partPager"> {
  const { keepsToText } = readingHabits(mh.dialect);
  const choice = choiceOf(options);
  const isTidy = isTidyWith(options);
  return {
    options,
    choice,
    entries: viewerEntries(mh, { omitsSite: isTidy && !choice.isNarrowed }),
    marker: markerFor(mh, options),
    textOnly: !choice.isNarrowed && (options.textonly ?? (keepsToText || isTidy)),
    inlineOnly: !choice.isNarrowed && (options.inlineonly ?? keepsToText),
    isOnTerminal: mh.stdout.isTerminal,
    width: options.width ?? (mh.stdout.isTerminal ? terminalColumns(mh) : undefined),
  };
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
  const layout = layoutOf(view.options);
  if (layout === "links") {
    await (await import("./links.ts")).followLinks(view, content);
    return true;
  }
  return between(view, view.opened?.notices, async () => {
    if (layout === "tidy") {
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
