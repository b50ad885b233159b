/**
 * What the index keeps of a message. It runs the very tests that a search would, with a matcher
 * that takes note of each text and matches none. So it misses nothing that a pattern could see.
 */
import { parseDate } from "../../message/date-parser.ts";
import type { Header } from "../../message/header.ts";
import { type ThreadFacts, threadFacts } from "../../message/threads.ts";
import type { Candidate } from "../candidate.ts";
import { correspondentsOf } from "../correspondents.ts";
import { valuesTest } from "../header-search.ts";
import { type Matcher, UNFILTERED } from "../pattern/matcher.ts";
import { attachmentLabels, readableTexts } from "../readable.ts";
import { textTest } from "../text-search.ts";
import type { Builder } from "./builder.ts";
import type { Section } from "./segment.ts";
import { termsOf } from "./terms.ts";

/** The fields that have a section of their own. */
export const FIELDS = ["from", "to", "cc", "subject"] as const;

/** The flags: of a message that must always be read, and of one whose base64 was left out. */
export const UNREAD = "unread";
export const BASE64 = "base64";

/** Every line of base64 is a new word. A signature's few are kept, and an attachment's are not. */
const MUCH_BASE64 = /^(?:[A-Za-z\d+/]{60,1000}\r?\n){24,}/gm;
const BATCH = 64 * 1024;
const EPOCH = new Date(0);

/** Gives a function that adds the words of a message to `builder`, and gives its date. */
export function entryMaker(builder: Builder): (message: Candidate) => number {
  const add = (section: Section, text: string): void => builder.addTerms(section, termsOf(text));
  /** The last texts that were readable. Most bodies are stored just as they are read. */
  let readable: string[] = [];
  /** The fields of a header come one by one, and are quicker to add together. */
  let waiting = "";
  const addWaiting = (): void => {
    const rest = waiting.replace(MUCH_BASE64, "");
    if (rest.length < waiting.length) builder.addWord("flag", BASE64);
    add("raw", rest);
    waiting = "";
  };
  const addRaw = (text: string): void => {
    if (readable.includes(text)) return;
    if (waiting.length + text.length > BATCH) addWaiting();
    waiting += `${text}\n`;
  };
  const tests = [
    textTest(noting(addRaw), "whole"),
    ...FIELDS.map((name) =>
      valuesTest(
        name,
        noting((text) => add(name, text)),
      ),
    ),
  ];

  return (message) => {
    const { view } = message;
    [readable, waiting] = [[], ""];
    for (const text of readableTexts(view)) {
      add("readable", text);
      readable = [text, ...readable.slice(0, 2)];
    }
    for (const test of tests) test(message);
    addWaiting();
    for (const label of attachmentLabels(view)) add("attachment", label);
    for (const { name, address } of correspondentsOf(view.header))
      add("people", `${name} ${address}`);
    for (const id of idsOf(threadFacts(0, view.header))) builder.addWord("id", id);
    return clockOf(view.header);
  };
}

export function idsOf({ id, ancestors }: ThreadFacts): string[] {
  return id === undefined ? ancestors : [id, ...ancestors];
}

function noting(note: (text: string) => void): Matcher {
  const matches = (text: string): boolean => {
    note(text);
    return false;
  };
  return { ...UNFILTERED, matches, seesEncoding: true };
}

/** NaN unless there is one date, which means the same wherever and whenever it is read. */
function clockOf(header: Header): number {
  const [text = "", ...others] = header.getAll("Date");
  const date = others.length === 0 ? parseDate(text, EPOCH) : undefined;
  return date?.hasZone && date.year > EPOCH.getUTCFullYear() ? date.clock : NaN;
}
