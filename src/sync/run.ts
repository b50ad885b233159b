/** What every part of one account's sync is given. */
import { type Account, inboxOf } from "../account/account.ts";
import { bufferSource, type Source } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { describeError, Exit, fail } from "../system/errors.ts";
import { type ImapSession, LostConnection } from "../transport/imap/session.ts";
import {
  attributesOf,
  mailboxWord,
  textOf,
  uidSets,
  type Value,
} from "../transport/imap/syntax.ts";
import { Ledger } from "./ledger.ts";
import { Naming } from "./mailboxes.ts";
import { Marks } from "./marks.ts";
import { type Entry, type FolderStep, type Pair, pairsOf, type Step } from "./model.ts";
import type { Pairings } from "./pairing.ts";
import { ledgerPath, readState, type SyncState } from "./state.ts";

export interface SyncOptions {
  /** The folders to sync, if not all. */
  folders?: readonly string[];
  create?: boolean;
  confirm?: boolean;
  restore?: boolean;
  dryrun?: boolean;
  snoop?: boolean;
}

/** Who is told what a sync does. */
export interface Reporter {
  /** A step has been taken or, in a dry run, would be. A new message has a `number`. */
  did(step: Step | FolderStep, number?: number): void;
  /** Something is left undone, and the command is to fail. */
  problem(text: string): void;
}

export class Run {
  readonly state: SyncState;
  readonly marks: Marks;
  readonly naming: Naming;
  pairs: Pair[] = [];
  outside: Pairings["outside"] = new Map();
  /** What has failed, and is not tried again in this run. */
  readonly failed = new Set<string>();
  /** Whether this pass has done something that gives the next one work. */
  isAgainDue = false;
  private readonly ledgers = new WeakMap<Pair, Ledger>();

  constructor(
    readonly mh: Mh,
    readonly account: Account,
    readonly options: SyncOptions,
    readonly reporter: Reporter,
    public session: ImapSession,
  ) {
    this.state = readState(mh, account);
    this.marks = new Marks(mh, account, this.state.keywords);
    this.naming = new Naming(account.folder, inboxOf(mh, account));
  }

  ledger(pair: Pair): Ledger {
    const ledger =
      this.ledgers.get(pair) ?? new Ledger(ledgerPath(this.mh, this.account, pair), pair);
    this.ledgers.set(pair, ledger);
    return ledger;
  }

  /** Notes that a step is done: its old entries go, and the pair `to` gains `entry`. */
  record(step: Step, to?: Pair, entry?: Entry): void {
    for (const { pair, entry: old } of step.drops ?? []) if (old) this.ledger(pair).drop(old.uid);
    if (to && entry) this.ledger(to).put(entry);
  }

  flush(): void {
    for (const pair of this.pairs) this.ledger(pair).flush();
  }

  /** Leaves steps for another time, and says why if there is a `problem`. */
  leave(steps: readonly (Step | FolderStep)[], problem?: string): void {
    for (const pair of steps.flatMap(pairsOf)) pair.isUnfinished = true;
    if (problem) this.reporter.problem(problem);
  }

  /** Goes on after trouble that concerns only these steps. */
  async trying(steps: readonly (Step | FolderStep)[], work: () => unknown): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (error instanceof LostConnection || error instanceof Exit) throw error;
      this.leave(steps, describeError(error));
      return false;
    }
  }

  /** Sends a SELECT. `onDone` is given what is wrong, if anything, and what the server said. */
  select(
    pair: Pair,
    onDone: (problem: string | undefined, said: Map<string, Value>) => void,
  ): Promise<void> {
    const said = new Map<string, Value>();
    this.session.selected = pair.mailbox;
    return this.session.send({
      line: `SELECT ${mailboxWord(pair.mailbox)}`,
      onData({ kind, number, values: [code, value] }) {
        if (kind === "EXISTS") said.set(kind, String(number));
        else if (kind === "OK" && value) said.set(textOf(code).toUpperCase(), value);
      },
      onDone: (answer) => {
        const uidvalidity = Number(textOf(said.get("UIDVALIDITY")));
        const isReplaced = pair.status !== undefined && uidvalidity !== pair.uidvalidity;
        if (answer.kind !== "OK")
          onDone(this.session.refusal(`to open +${pair.folder}`, answer), said);
        else
          onDone(
            isReplaced ? `+${pair.folder} has just been replaced on the server` : undefined,
            said,
          );
      },
    });
  }

  /** Opens a mailbox, and waits to know that its UIDs still mean what they did. */
  async open(pair: Pair): Promise<Map<string, Value>> {
    const outcomes: [string | undefined, Map<string, Value>][] = [];
    await this.select(pair, (...outcome) => outcomes.push(outcome));
    await this.session.settle();
    const [problem, said = new Map<string, Value>()] = outcomes[0] ?? [];
    return problem ? fail(problem) : said;
  }

  /** Sends a UID FETCH in its own SELECT, which also keeps a server from mixing two answers. */
  async fetch(
    pair: Pair,
    uids: Iterable<number>,
    items: string,
    handlers: FetchHandlers,
  ): Promise<void> {
    for (const set of uidSets(uids)) {
      let problem: string | undefined;
      await this.select(pair, (found) => (problem = found));
      await this.session.send({
        line: `UID FETCH ${set} (UID ${items})`,
        onData({ kind, values }) {
          const attributes = attributesOf(values[0]);
          const body = attributes.get("BODY");
          if (problem || kind !== "FETCH" || body === undefined || body === "NIL") return;
          const isLiteral = typeof body === "object" && !Array.isArray(body);
          const source = isLiteral ? body : bufferSource(Buffer.from(textOf(body), "latin1"));
          handlers.onMessage(Number(textOf(attributes.get("UID"))), source, attributes);
        },
        onDone: (answer) => {
          if (problem ?? answer.kind !== "OK") handlers.onRefusal(problem ?? answer.text);
        },
      });
    }
  }
}

interface FetchHandlers {
  onMessage(uid: number, body: Source, attributes: Map<string, Value>): void;
  onRefusal(reason: string): void;
}
