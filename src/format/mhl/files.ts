/** Running a filter over files, with what goes between them. */
import { closeSync } from "node:fs";
import { readHeader } from "../../message/header.ts";
import { withInputSource } from "../../message/input-source.ts";
import { fileSource, type Source } from "../../message/source.ts";
import { readingHabits } from "../../profile/habits/reading.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError, Exit } from "../../system/errors.ts";
import { below, open } from "../../system/files.ts";
import { bodyToDisplay, type BodyOptions } from "./body.ts";
import { afterForwarded, beforeForwarded, type Digest } from "./encapsulation.ts";
import type { Filter } from "./filter.ts";
import { pageByPage, type Paging, waitForKey, type Write, writerFor } from "./screen.ts";

export interface Listing {
  filter: Filter;
  folder?: string;
  /** How the body is prepared for display. Without this, it is quoted as it is stored. */
  display?: BodyOptions;
  /** Set if the messages are to be wrapped as `forw` wraps them. */
  forwarding?: { digest?: Digest };
  /** Set if we are to page the terminal ourselves. */
  paging?: Paging;
  /** Whether a form feed follows each message. */
  feedsForms?: boolean;
}

/** Lists `files`, or standard input if there are none. Gives the number that failed. */
export function listFiles(mh: Mh, files: readonly string[], listing: Listing): number {
  const { filter, folder, display, forwarding, paging } = listing;
  const write: Write = display ? writerFor(mh) : (text) => mh.stdout.write(text);
  const inputs = files.length > 0 ? files : [undefined];
  let failures = 0;

  for (const [index, file] of inputs.entries()) {
    const name = (folder ? `${folder}:` : "") + (file ?? "(stdin)");
    try {
      withInput(mh, file, (source) => {
        const header = readHeader(source);
        introduce(mh, listing, name, index, files.length);
        const body = display && bodyToDisplay(mh, source, header, display);
        const show = paging ? pageByPage(mh, paging, write) : write;
        for (const text of filter({ source, header, name, body })) show(text);
      });
    } catch (error) {
      if (error instanceof Exit) throw error;
      const reason = describeError(error);
      mh.warn(reason.startsWith("unable to") || files.length < 2 ? reason : `${name}: ${reason}`);
      failures++;
    }
  }
  if (forwarding) {
    write(afterForwarded(files.length, forwarding.digest));
    write(readingHabits(mh.dialect).afterForwarding);
  }
  if (listing.feedsForms) write("\f");
  return failures;
}

function introduce(mh: Mh, listing: Listing, name: string, index: number, count: number): void {
  const { forwarding, paging, feedsForms } = listing;
  if (forwarding) {
    mh.stdout.write(beforeForwarded(index, count, forwarding.digest));
    return;
  }
  if (count < 2) return;
  if (index > 0) mh.stdout.write(feedsForms ? "\n\n\n\f" : "\n\n\n");
  mh.stdout.write(paging ? `Press <return> to list "${name}"...` : `>>> ${name}\n\n`);
  if (paging) waitForKey(mh, paging);
}

function withInput(mh: Mh, file: string | undefined, use: (source: Source) => void): void {
  if (file === undefined) {
    withInputSource(mh, use);
    return;
  }
  const fd = attempt(`unable to open ${file}`, () => open(below(mh.cwd, file), "r"));
  try {
    attempt(`unable to read ${file}`, () => use(fileSource(fd)));
  } finally {
    closeSync(fd);
  }
}
