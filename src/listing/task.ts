/** Making the lines of a listing, a batch at a time. Worker threads do this too. */
import { harmless } from "../format/display.ts";
import { TREE_PLACE } from "../format/thread-tree.ts";
import { guessText } from "../message/charsets.ts";
import { unendedField } from "../message/header.ts";
import { threadFacts, type ThreadFacts } from "../message/threads.ts";
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import type { Task } from "../store/tasks.ts";
import { describeError, errorCode, MhError, systemReason } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { createJsonMaker } from "./message-json.ts";
import {
  createLineMaker,
  factsIn,
  type FolderView,
  type OpenMessage,
  type ScanFacts,
  withOpenMessage,
} from "./scan-line.ts";

/** How to list, as plain data. */
export interface Style {
  /** The text of the format; undefined for JSON. */
  format: string | undefined;
  width: number;
  threads: boolean;
  /** Whether lines are made with a place for their branches, to be filled in later. */
  isGrafted: boolean;
}

/** The messages of a folder, or of the mail drop at a path. */
export interface Listable {
  place: FolderView | string;
  /** Gives undefined for an empty message. */
  open<T>(number: number, use: (message: OpenMessage) => T): T | undefined;
}

export interface Problem {
  warning: string;
  /** A second line, which does not start with the command's name. */
  detail?: string;
  /** Whether the message was past one of our limits. */
  isRefusal: boolean;
}

export interface Batch {
  /** Neighbouring lines are joined, unless there are threads. Then each has its entry in `facts`. */
  output: (string | Problem)[];
  facts: ThreadFacts[];
}

export type BatchMaker = (
  numbers: Iterable<number>,
  place?: Pick<ScanFacts, "depth" | "tree">,
) => Batch;

/** A folder as the main thread read it, so that every thread sees the same marks. */
interface Snapshot {
  name: string;
  path: string;
  cur: number;
  sequences: Map<string, string>;
}

export const listingTask: Task<{ folder: Snapshot; style: Style }, Batch> = {
  name: "scan",
  prepare: (mh, { folder, style }, pathsIn) =>
    createBatchMaker(mh, listableFolder(revived(folder), pathsIn(folder.path)), style),
};

export function createBatchMaker(mh: Mh, messages: Listable, style: Style): BatchMaker {
  const { place: folder } = messages;
  const { format, width } = style;
  const lineFor =
    format === undefined
      ? createJsonMaker(mh, folder)
      : createLineMaker(mh, { form: `=${format}`, width });
  const factsOf =
    typeof folder === "string" ? (number: number) => ({ number }) : factsIn(mh, folder);
  const unknownPlace = style.isGrafted ? { tree: TREE_PLACE } : undefined;

  return (numbers, place = unknownPlace) => {
    const batch: Batch = { output: [], facts: [] };
    for (const number of numbers) {
      const result = orProblem(number, () =>
        messages.open(number, (message) => {
          const line = lineFor(message, Object.assign(factsOf(number), place));
          const fault = formatError(number, message);
          if (fault) batch.output.push(fault);
          if (style.threads) batch.facts.push(threadFacts(number, message.header));
          return line;
        }),
      );
      batch.output.push(result);
    }
    const isPlain = !style.threads && batch.output.every((item) => typeof item === "string");
    return isPlain ? { output: [(batch.output as string[]).join("")], facts: [] } : batch;
  };
}

export function listableFolder(
  folder: FolderView,
  pathOf = (number: number) => folder.pathOf(number),
): Listable {
  return { place: folder, open: (number, use) => withOpenMessage(pathOf(number), use) };
}

export function snapshotOf({ name, path, sequences }: Folder): Snapshot {
  const written = sequences.names.map((name) => [name, sequences.get(name).toString()] as const);
  return { name, path, cur: sequences.cur, sequences: new Map(written) };
}

function revived({ name, path, cur, sequences }: Snapshot): FolderView {
  const sets = new Map([...sequences].map(([name, text]) => [name, MessageSet.parse(text)]));
  return {
    name,
    pathOf: (number) => below(path, String(number)),
    sequences: { cur, names: [...sets.keys()], get: (name) => sets.get(name) ?? MessageSet.EMPTY },
  };
}

function formatError(number: number, { source, header }: OpenMessage): Problem | undefined {
  const line = unendedField(source, header);
  if (line === undefined) return undefined;
  return {
    warning: `eof encountered in field "${harmless(guessText(line))}"`,
    detail: `??Format error (message ${number}) in component ${header.fields.length + 1}`,
    isRefusal: false,
  };
}

function orProblem(number: number, makeLine: () => string | undefined): string | Problem {
  try {
    return makeLine() ?? { warning: `message ${number}: empty`, isRefusal: false };
  } catch (error) {
    const code = errorCode(error);
    if (code !== undefined) {
      const warning = `unable to open message ${number}: ${systemReason(code)}, continuing...`;
      return { warning, isRefusal: false };
    }
    if (!(error instanceof MhError)) throw error;
    return { warning: `message ${number}: ${describeError(error)}`, isRefusal: true };
  }
}
