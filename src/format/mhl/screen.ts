/** Where mhl's output goes, and how it pages a terminal itself when there is no pager. */
import { encodeText } from "../../message/charsets.ts";
import { readingHabits } from "../../profile/habits/reading.ts";
import type { Mh } from "../../profile/mh.ts";
import { parameterValue } from "../../profile/parameters.ts";
import type { Host } from "../../system/host.ts";
import { Input } from "../../system/input.ts";
import { hasStrayBytes, toBytes } from "../../system/text.ts";
import { localeCharset } from "../display.ts";

const CLEAR_SCREEN = "\x1b[H\x1b[2J";

export type Write = (text: string) => void;

export interface Paging {
  /** The lines on a page. */
  length: number;
  bell: boolean;
  clear: boolean;
}

/** The user's pager. It is empty if they want none. */
export function usualPager(mh: Mh): string | undefined {
  return parameterValue(mh, readingHabits(mh.dialect).pagerParameter);
}

/** Writes text in the locale's charset, and stray bytes (see text.ts) as they were stored. */
export function writerFor(host: Host): Write {
  const charset = localeCharset(host);
  if (charset === "UTF-8") return (text) => host.stdout.write(text);
  return (text) => {
    const pieces = text.split(/([\udc80-\udcff]+)/u);
    const bytes = pieces.map((piece) =>
      hasStrayBytes(piece) ? toBytes(piece) : encodeText(piece, charset),
    );
    host.stdout.write(Buffer.concat(bytes));
  };
}

/** Waits for Return or the end-of-file key, and gives true for Return. */
export function waitForKey({ stdout }: Host, paging: Paging): boolean {
  // The message may be on standard input, so the answer is read from where the question went.
  const isReturn = new Input(stdout.fd).line() !== undefined;
  if (!isReturn) stdout.line();
  else if (paging.clear) stdout.write(CLEAR_SCREEN);
  return isReturn;
}

/** Makes `write` wait at the foot of each page. */
export function pageByPage(host: Host, paging: Paging, write: Write): Write {
  let row = 0;
  return (text) => {
    for (const line of text.split(/(?<=\n)/)) {
      if (!line.endsWith("\n") || ++row < paging.length) {
        write(line);
        continue;
      }
      write(line.slice(0, -1) + (paging.bell ? "\x07" : ""));
      // As in nmh, the end-of-file key goes on by two thirds of a page.
      row = waitForKey(host, paging) ? 0 : Math.floor(paging.length / 3);
    }
  };
}
