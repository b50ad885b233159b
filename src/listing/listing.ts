/** Listing many messages, in their own order or by conversation. One that fails stops no other. */
import { displayOn, localeCharset, listingColumns } from "../format/display.ts";
import { usualListing } from "../format/forms/scan.ts";
import { chosenFormat, defaultScanFormat, type FormChoice } from "../format/forms.ts";
import { treeDrawer } from "../format/thread-tree.ts";
import { arrangeThreads, type ThreadEntry, type ThreadFacts } from "../message/threads.ts";
import type { Mh } from "../profile/mh.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { runTask } from "../store/tasks.ts";
import { createGrafter } from "./scan-line.ts";
import {
  type Batch,
  type BatchMaker,
  createBatchMaker,
  type Listable,
  listableFolder,
  listingTask,
  type Problem,
  snapshotOf,
  type Style,
} from "./task.ts";

interface ListingOptions {
  form?: FormChoice;
  width?: number;
  json?: boolean;
  threads?: boolean;
  reverse?: boolean;
}

/** The lines that wait for their place in a tree, and the numbers of their messages. */
interface Aside {
  numbers: number[];
  lines: string[];
}

export class Lister {
  /** Whether some message was past one of our limits. */
  hasRefused = false;
  private readonly style: Style;
  private readonly display: (text: string) => void;

  constructor(
    private readonly mh: Mh,
    private readonly options: ListingOptions,
  ) {
    const { form, json, threads = false, width = listingColumns(mh) } = options;
    const format = json ? undefined : (chosenFormat(mh, form) ?? defaultScanFormat(mh, options));
    // Any other form may hold terminal codes, or choose by %(depth).
    const isGrafted = threads && format === usualListing(mh.dialect);
    this.style = { format, width, threads, isGrafted };
    this.display = json ? (text) => mh.stdout.write(text) : displayOn(mh);
  }

  listFolder({ folder, messages }: Selection): void {
    const { mh, style } = this;
    const listable = listableFolder(folder);
    if (this.options.reverse && !style.threads) {
      this.listInTurn(listable, [...messages].reverse());
      return;
    }
    const setup = { folder: snapshotOf(folder), style };
    const workload = { messages, directory: folder.path, prints: !style.threads };
    this.print(listable, runTask(mh, listingTask, setup, workload));
  }

  listInTurn(messages: Listable, numbers: readonly number[]): void {
    this.print(messages, oneByOne(createBatchMaker(this.mh, messages, this.style), numbers));
  }

  private print(messages: Listable, batches: Iterable<Batch>): void {
    if (this.style.threads) this.printConversations(messages, batches);
    else for (const batch of batches) this.printBatch(batch);
  }

  private printBatch({ output }: Batch): void {
    for (const item of output) {
      if (typeof item === "string") this.display(item);
      else this.report(item);
    }
  }

  /** Lines are made before any message's place is known. Some replies must then be read again. */
  private printConversations(messages: Listable, batches: Iterable<Batch>): void {
    const { mh, style } = this;
    const aside: Aside = { numbers: [], lines: [] };
    const entries = arrangeThreads(this.settingAside(batches, aside));
    const draw = treeDrawer(localeCharset(mh));
    const graft = createGrafter(mh, { width: style.width });
    const remake = createBatchMaker(mh, messages, { ...style, threads: false });
    const ordered = this.options.reverse ? lastRootFirst(entries) : entries;
    for (const { number: place, depth, isLast } of ordered) {
      const line = aside.lines[place] ?? "";
      const tree = draw(depth, isLast);
      if (style.isGrafted) this.display(graft(line, tree));
      else if (depth === 0 || style.format === undefined) this.display(line);
      else this.printBatch(remake([aside.numbers[place] ?? 0], { depth, tree }));
    }
  }

  /** Gives the facts of each message, numbered by its place in `aside`. */
  private *settingAside(batches: Iterable<Batch>, aside: Aside): Generator<ThreadFacts> {
    for (const { output, facts } of batches) {
      for (const item of output) {
        if (typeof item === "string") aside.lines.push(item);
        else this.report(item);
      }
      for (const { number, id, ancestors, clock } of facts) {
        yield { number: aside.numbers.push(number) - 1, id, ancestors, clock };
      }
    }
  }

  private report({ warning, detail, isRefusal }: Problem): void {
    this.hasRefused ||= isRefusal;
    this.mh.warn(detail === undefined ? warning : `${warning}\n${detail}`);
  }
}

function* oneByOne(makeBatch: BatchMaker, numbers: readonly number[]): Generator<Batch> {
  for (const number of numbers) yield makeBatch([number]);
}

/** Turns the order of the conversations round, leaving each as it is. */
function lastRootFirst(entries: readonly ThreadEntry[]): ThreadEntry[] {
  const conversations: ThreadEntry[][] = [];
  for (const entry of entries) {
    const current = conversations.at(-1);
    if (current?.[0]?.root === entry.root) current.push(entry);
    else conversations.push([entry]);
  }
  return conversations.reverse().flat();
}
