/** Showing a part with the program that an `mhshow-show-` entry names. */
import { closeSync } from "node:fs";
import { localeCharset } from "../format/display.ts";
import { contentOf, isReport, type Part } from "../message/mime/part.ts";
import { convertedChunks } from "../message/mime/text.ts";
import type { Content } from "../parts/choice.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import { attempt } from "../system/errors.ts";
import { below, open, withFile, writeAll } from "../system/files.ts";
import { CLOSED_PIPE_STATUS } from "../system/output.ts";
import { findProgram, runProgram } from "../system/programs.ts";
import { withTemporaryDirectory } from "../system/temporary.ts";
import { words } from "../system/text.ts";
import type { Found } from "./entries.ts";
import { expand } from "./escapes.ts";
import type { View } from "./viewing.ts";

/** What we show as well as any program that a site can count on, and more safely. */
const BUILT_IN_TYPES = /^(text\/(plain|html)|message\/(rfc822|global|external-body))$/;
/** The entries with which a site only spells out what is built in. */
const RESTATED_DEFAULT = /^%l(sensible-pager|more|less|show -file) '?%F'?$/;

/** What the shell gives for a command that does not exist. */
const NOT_FOUND_STATUS = 127;

interface Viewer extends Found {
  /** Whether it is the site's entry for all subtypes, which may well not know this one. */
  isCatchAll: boolean;
}

export function viewerFor(view: View, part: Part): Viewer | undefined {
  const exact = view.entries(`show-${part.type}`);
  if (exact && isUsable(view, exact)) return { ...exact, isCatchAll: false };
  const general = view.entries(`show-${majorType(part)}`);
  const isOutranked = general?.isSite && (BUILT_IN_TYPES.test(part.type) || isReport(part));
  if (general && !isOutranked && isUsable(view, general)) {
    return { ...general, isCatchAll: general.isSite };
  }
  return charsetViewer(view, part);
}

function isUsable({ mh }: View, { value, isSite }: Found): boolean {
  if (!isSite) return true;
  const [program = ""] = words(value.replace(/^(%[elp])+/, ""));
  // With a variable set first, there is no telling; a failure falls back on us all the same.
  return !RESTATED_DEFAULT.test(value) && (program.includes("=") || !!findProgram(mh, program));
}

/** Text that has an `mhshow-charset-` entry needs a command for that entry to wrap. */
function charsetViewer(view: View, part: Part): Viewer | undefined {
  if (part.type !== "text/plain" || !charsetWrapper(view, part)) return undefined;
  return { value: `%l${view.partPager || "cat"} %F`, isSite: false, isCatchAll: false };
}

function charsetWrapper({ mh, entries }: View, part: Part): string | undefined {
  const charset = part.contentType.parameters.get("charset")?.toLowerCase() ?? "us-ascii";
  const isNative = ["us-ascii", localeCharset(mh).toLowerCase()].includes(charset);
  return isNative || majorType(part) !== "text" ? undefined : entries(`charset-${charset}`)?.value;
}

/** Gives false if the site's program failed or the user's is missing: we may yet show the part. */
export function runViewer(view: View, content: Content, viewer: Viewer): Promise<boolean> {
  const { mh } = view;
  const isMultipart = content.parts.length > 0;
  const wrapper = charsetWrapper(view, content.part);
  const converts =
    content.part.type === "text/plain" && readingHabits(mh.dialect).convertsForPrograms;
  const part = converts ? inCharset(content.part, localeCharset(mh)) : content.part;

  return withTemporaryDirectory(mh, (directory) => {
    const files = (isMultipart ? content.parts : [content]).map((inner, index) => {
      const path = below(directory, `mhshow${index + 1}${suffixFor(view, inner.part)}`);
      const bytes = converts
        ? convertedChunks(inner.part, localeCharset(mh))
        : contentOf(inner.part);
      return writeNewFile(path, bytes);
    });
    const template = wrapper?.replace("%s", () => viewer.value) ?? viewer.value;
    const { argv, keepsInput, isMarked } = expand(template, part, files);
    if (isMarked) view.write(view.marker(content, view.message, converts ? "text" : "content"));

    const stdin = keepsInput || isMultipart ? undefined : open(files[0] ?? "", "r");
    try {
      const status = runProgram(mh, argv, { stdin });
      const hasFailed = status !== 0 && status !== CLOSED_PIPE_STATUS;
      if (hasFailed) mh.warn(`${viewer.value}: exited ${status}`);
      return viewer.isSite ? !hasFailed : status !== NOT_FOUND_STATUS;
    } finally {
      if (stdin !== undefined) closeSync(stdin);
    }
  });
}

function majorType({ type }: Part): string {
  return type.replace(/\/.*/, "");
}

function suffixFor({ entries }: View, part: Part): string {
  return (entries(`suffix-${part.type}`) ?? entries(`suffix-${majorType(part)}`))?.value ?? "";
}

/** The part as `%{charset}` should describe it once it is converted. */
function inCharset(part: Part, charset: string): Part {
  const label = part.contentType.parameters.get("charset") ?? charset;
  if (label.toLowerCase() === charset.toLowerCase()) return part;
  const parameters = new Map(part.contentType.parameters).set("charset", charset);
  return { ...part, contentType: { ...part.contentType, parameters } };
}

function writeNewFile(path: string, chunks: Iterable<Buffer>): string {
  attempt(`unable to write ${path}`, () =>
    withFile(path, "wx", (fd) => {
      for (const chunk of chunks) writeAll(fd, chunk);
    }),
  );
  return path;
}
