/** The one-line summary of a message that scan, inc and others print. */
import { fstatSync } from "node:fs";
import { listingColumns } from "../format/display.ts";
import { chosenFormat, defaultScanFormat, type FormChoice } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import { clip } from "../format/mh-format/line.ts";
import { TREE_PLACE } from "../format/thread-tree.ts";
import { readHeader, type Header } from "../message/header.ts";
import { BufferedSource, type Source } from "../message/source.ts";
import { formatHabits } from "../profile/habits/formats.ts";
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { unseenSequences } from "../store/sequences/selection.ts";
import { withFile } from "../system/files.ts";
import { ScannedMessage, type ScanFacts, scanSetting } from "./scanned-message.ts";

export type { ScanFacts };

/** Enough for the whole of most messages, and for the header of nearly all. */
const FIRST_READ = 16 * 1024;

/** With no form or format, the listing is the dialect's default. */
interface ScanOptions extends FormChoice {
  /** 0 for no limit. By default, the terminal's. */
  width?: number;
}

/** A message that is open, with its header read. */
export interface OpenMessage {
  source: Source;
  header: Header;
  /** The descriptor of its file, if it has one to itself. */
  fd?: number;
}

/** What a listing needs of a folder. */
export interface FolderView extends Pick<Folder, "name" | "pathOf"> {
  sequences: Pick<Folder["sequences"], "cur" | "names" | "get">;
}

/** Gives the line, with its end, for the message at `path`; undefined if the file is empty. */
export type Scanner = (path: string, facts: ScanFacts) => string | undefined;

export function createScanner(mh: Mh, options: ScanOptions): Scanner {
  const lineFor = createLineMaker(mh, options);
  return (path, facts) => withOpenMessage(path, (message) => lineFor(message, facts));
}

/** The same for a message that is already open. */
export function createLineMaker(
  mh: Mh,
  options: ScanOptions,
): (message: OpenMessage, facts: ScanFacts) => string {
  const text = chosenFormat(mh, options) ?? defaultScanFormat(mh);
  const format = compileFormat(mh, text);
  const { width, limit } = widthsFor(mh, options);
  const setting = scanSetting(mh, text, width);
  return (stored, facts) => {
    const { source, header, fd } = asListed(mh, stored, facts.number);
    const modified = (): Date => (fd === undefined ? mh.now() : fstatSync(fd).mtime);
    const message = new ScannedMessage(setting, source, header, facts, modified);
    return withLineEnd(format(message, limit)) || setting.habits.emptyLine;
  };
}

export function asListed({ inClear }: Mh, message: OpenMessage, number: number): OpenMessage {
  if (!inClear) return message;
  const source = inClear(message.source, number);
  return { ...message, source, header: readHeader(source) };
}

/** A function that puts the branches into a line of plain text that was made with TREE_PLACE. */
export function createGrafter(
  mh: Mh,
  options: ScanOptions,
): (line: string, tree: string) => string {
  const { limit } = widthsFor(mh, options);
  return (line, tree) => {
    const whole = line.replace(TREE_PLACE, tree);
    return tree === "" ? whole : withLineEnd(clip(whole, limit));
  };
}

/** The width that was asked for, and how much of it a line may take. */
function widthsFor(mh: Mh, options: ScanOptions): { width: number; limit: number } {
  const width = options.width === 0 ? Infinity : (options.width ?? listingColumns(mh));
  return { width, limit: Math.max(0, width - formatHabits(mh.dialect).lineEndColumns) };
}

const buffer = Buffer.allocUnsafe(FIRST_READ);

/** Gives undefined if the file is empty. All calls share one buffer, so `use` must not make another. */
export function withOpenMessage<T>(path: string, use: (message: OpenMessage) => T): T | undefined {
  return withFile(path, "r", (fd) => {
    const source = new BufferedSource(fd, buffer);
    const header = readHeader(source);
    const isEmpty = header.isEmpty && header.bodyStart >= source.size;
    return isEmpty ? undefined : use({ source, header, fd });
  });
}

/** A function that gives what `folder` knows of each of its messages. */
export function factsIn(mh: Mh, { name, sequences }: FolderView): (number: number) => ScanFacts {
  const { cur } = sequences;
  const unseen = MessageSet.union(unseenSequences(mh).map((name) => sequences.get(name)));
  return (number) => ({
    number,
    folder: name,
    isCurrent: number === cur,
    isUnseen: unseen.has(number),
    sequences,
  });
}
