/** The layout of `-tidy`: a few fields, the text, and a line for each attachment. */
import { harmless } from "../../format/display.ts";
import { decodeWords } from "../../message/encoded-words.ts";
import { linesOf } from "../../message/lines.ts";
import {
  contentOf,
  contentSource,
  isAttachment,
  isEnclosing,
  isFile,
  isText,
  type Part,
  suggestedName,
} from "../../message/mime/part.ts";
import { readableChunks } from "../../message/mime/text.ts";
import type { MessageView } from "../../message/view.ts";
import { type Content, flattened, numbered } from "../../parts/choice.ts";
import { descriptionOf } from "../../parts/summary.ts";
import { showContent } from "../parts.ts";
import { runViewer, viewerFor } from "../programs.ts";
import { between, openToShow } from "../verdicts.ts";
import type { View } from "../viewing.ts";
import { fieldLines, oneLine } from "./fields.ts";
import { painter } from "./paint.ts";
import { reportOn } from "./reports.ts";
import { type Setting, typeset } from "./text.ts";

/** However wide the screen, longer lines of prose are hard to follow. */
const WIDEST_PROSE = 100;
/** A message that is enclosed deeper is only listed. */
const DEEPEST = 20;

export class TidyPage {
  private readonly setting: Setting;
  /** Whether a blank line is owed before whatever comes next. */
  private needsGap = false;
  private depth = 0;

  constructor(private readonly view: View) {
    const { mh, isOnTerminal, width, options } = view;
    this.setting = {
      paint: painter(mh, isOnTerminal),
      // As in mhl, the last column stays empty: some terminals wrap as soon as it is filled.
      width: width && width - 1,
      foldsQuotes: !(options.quotes ?? !isOnTerminal),
    };
  }

  /** `within` is the number of the part that encloses the message, if one does. */
  async show(
    message: MessageView,
    content: Content,
    within?: string,
    view = this.view,
  ): Promise<void> {
    const { setting } = this;
    this.print(fieldLines(message.header, setting.paint, setting.width));
    this.endSection();
    if (!view.textOnly) return showContent(view, content);

    const report = await reportOn(view.mh, content);
    this.print(typeset(report?.lines ?? [], setting));
    const shown = new Set([report?.part.header]);
    const showLeaf = async ({ part, number }: Content): Promise<void> => {
      if (shown.has(part.header)) return;
      const isMessage = isEnclosing(part) || part === report?.returned;
      const showing = isMessage ? this.showEnclosed(part, within ?? number) : this.showText(part);
      if (await showing) shown.add(part.header);
    };
    await showContent({ ...view, showLeaf }, content);
    const files = message.attachments.filter((part) => !shown.has(part.header) || isFile(part));
    this.list(files, content, within);
  }

  private async showEnclosed(part: Part, number: string): Promise<boolean> {
    const { view, setting } = this;
    if (this.depth === DEEPEST) return false;
    this.print([setting.paint("blue", "------- Enclosed message")]);
    this.needsGap = false;
    const { view: message, opened } = await openToShow(view.mh, contentSource(part), view.options);
    const content = numbered(message.content, view.options.prefer);
    this.depth++;
    await between(view, opened?.notices, () =>
      this.show(message, content, number, { ...view, opened }),
    );
    this.depth--;
    return true;
  }

  /** Gives false for a part that is not to be read in place. */
  private async showText(part: Part): Promise<boolean> {
    const { view, setting } = this;
    if (!isText(part) || isAttachment(part)) return false;

    const viewer = viewerFor(view, part);
    if (viewer) {
      this.endSection();
      this.needsGap = await runViewer({ ...view, marker: () => "" }, numbered(part), viewer);
      if (this.needsGap) return true;
    }
    const width = view.options.width
      ? setting.width
      : setting.width && Math.min(setting.width, WIDEST_PROSE);
    this.print(typeset(harmlessLines(readableChunks(part, width, view.links)), setting));
    return true;
  }

  /** Each has the number by which `mhstore -part` and `show -part` know it. */
  private list(files: Part[], content: Content, within: string | undefined): void {
    const { paint } = this.setting;
    const numbers = new Map(flattened(content).map(({ part, number }) => [part.header, number]));
    const lines = files.map((part) => {
      const number = paint("yellow", (within ?? numbers.get(part.header)) || "1");
      return `  ${number}  ${oneLine(`${titleOf(part)} (${part.type}, ${sizeOf(part)})`)}`;
    });
    if (lines.length > 0) this.print([paint("cyan", "Attachments:"), ...lines]);
  }

  /** Prints a section, with a blank line between it and the one before. */
  private print(lines: Iterable<string>): void {
    let isFirst = true;
    for (const line of lines) {
      if (isFirst) this.endSection();
      isFirst = false;
      this.view.write(`${line}\n`);
    }
    this.needsGap ||= !isFirst;
  }

  private endSection(): void {
    if (this.needsGap) this.view.write("\n");
    this.needsGap = false;
  }
}

function* harmlessLines(chunks: Iterable<string>): Generator<string> {
  for (const [line] of linesOf(chunks)) yield harmless(line);
}

function titleOf(part: Part): string {
  const subject = decodeWords(part.enclosed?.header.get("Subject") ?? "");
  return suggestedName(part) || descriptionOf(part) || subject || "no name";
}

function sizeOf(part: Part): string {
  let size = 0;
  for (const { length } of contentOf(part)) size += length;
  if (size < 1000) return `${size} B`;
  return size < 999_500 ? `${Math.round(size / 1000)} kB` : `${(size / 1e6).toFixed(1)} MB`;
}
