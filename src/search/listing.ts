/** Listing many messages, in their own order or by conversation. One that fails stops no other. */
import { localeCharset } from "../format/display.ts";
import type { OpenMessage, ScanFacts } from "../format/scan-line.ts";
import { TREE_PLACE, treeDrawer } from "../format/thread-tree.ts";
import type { Mh } from "../profile/mh.ts";
import { describeError, errorCode, MhError, systemReason } from "../system/errors.ts";
import { arrangeThreads, threadFacts, type ThreadFacts } from "./threads.ts";

/** The messages of a folder or of a mailbox. */
export interface Listable {
  numbers: readonly number[];
  /** Gives undefined for an empty message. */
  open<T>(number: number, use: (message: OpenMessage) => T): T | undefined;
  factsOf(number: number): ScanFacts;
}

export interface Listing {
  lineFor: (message: OpenMessage, facts: ScanFacts) => string;
  /** Adds the branches to a finished line. Where there is no such way, a reply is read again. */
  graft?: (line: string, tree: string) => string;
  threads?: boolean;
  reverse?: boolean;
}

export class Lister {
  /** Whether some message was past one of our limits. */
  hasRefused = false;

  constructor(
    private readonly mh: Mh,
    private readonly messages: Listable,
    private readonly listing: Listing,
  ) {}

  lines(): Iterable<string> {
    return this.listing.threads ? this.byConversation() : this.byNumber();
  }

  private *byNumber(): Generator<string> {
    const { numbers } = this.messages;
    for (const number of this.listing.reverse ? numbers.toReversed() : numbers) {
      yield this.line(this.messages.factsOf(number));
    }
  }

  /** Lines are made on the first reading, before any message's place is known. */
  private *byConversation(): Generator<string> {
    const { messages, listing } = this;
    const lines = new Map<number, string>();
    const firstTree = listing.graft && TREE_PLACE;
    const found: ThreadFacts[] = [];
    for (const number of messages.numbers) {
      this.read(number, (message) => {
        lines.set(
          number,
          listing.lineFor(message, { ...messages.factsOf(number), tree: firstTree }),
        );
        return found.push(threadFacts(number, message.header));
      });
    }

    const entries = arrangeThreads(found);
    const draw = treeDrawer(localeCharset(this.mh));
    for (const { number, depth, isLast } of listing.reverse ? lastRootFirst(entries) : entries) {
      const line = lines.get(number) ?? "";
      const tree = draw(depth, isLast);
      if (listing.graft) yield listing.graft(line, tree);
      else yield depth === 0 ? line : this.line({ ...messages.factsOf(number), depth, tree });
    }
  }

  private line(facts: ScanFacts): string {
    return this.read(facts.number, (message) => this.listing.lineFor(message, facts)) ?? "";
  }

  private read<T>(number: number, use: (message: OpenMessage) => T): T | undefined {
    try {
      const result = this.messages.open(number, use);
      if (result === undefined) this.mh.warn(`message ${number}: empty`);
      return result;
    } catch (error) {
      const code = errorCode(error);
      if (code === undefined && !(error instanceof MhError)) throw error;
      this.hasRefused ||= code === undefined;
      this.mh.warn(
        code === undefined
          ? `message ${number}: ${describeError(error)}`
          : `unable to open message ${number}: ${systemReason(code)}, continuing...`,
      );
      return undefined;
    }
  }
}

/** Turns the order of the conversations round, leaving each as it is. */
function lastRootFirst<Entry extends { root: number }>(entries: readonly Entry[]): Entry[] {
  const conversations: Entry[][] = [];
  for (const entry of entries) {
    const current = conversations.at(-1);
    if (current?.[0]?.root === entry.root) current.push(entry);
    else conversations.push([entry]);
  }
  return conversations.reverse().flat();
}
