/** Which folder goes with which mailbox, and which of either must be made or renamed. It does no I/O. */
import { uniqueName } from "../system/temporary.ts";
import { byBytes } from "../system/text.ts";
import { decodeName } from "../transport/imap/syntax.ts";
import type { Mailbox, Naming } from "./mailboxes.ts";
import { DELETED } from "./marks.ts";
import type { FolderStep, Pair, Pairing, Role } from "./model.ts";

export interface Sides {
  mailboxes: readonly Mailbox[];
  /** The `place` of each folder that the account may use. */
  folders: ReadonlyMap<string, string>;
  naming: Naming;
  /** Whether the account's `-only` and `-except` let a folder be synced. */
  admits(folder: string, role?: Role): boolean;
  /** Whether a folder is not another account's. */
  isOurs(folder: string): boolean;
  /** Whether a folder that the server lacks is to be made there. */
  mayGoUp(folder: string): boolean;
}

export class Pairings {
  readonly pairs: Pair[] = [];
  readonly steps: FolderStep[] = [];
  readonly problems: string[] = [];
  /** Folders that are not synced but have a mailbox, and those that should have one but cannot. */
  readonly outside = new Map<string, string | undefined>();
  private readonly byName: ReadonlyMap<string, Mailbox>;
  private readonly taken: Record<FolderStep["side"], Set<string>>;

  constructor(
    known: readonly Pairing[],
    private readonly sides: Sides,
  ) {
    const { mailboxes, folders, naming } = sides;
    this.byName = new Map(mailboxes.map((mailbox) => [mailbox.name, mailbox]));
    const old = known.filter(({ uidvalidity, mailbox }) => uidvalidity ?? this.byName.has(mailbox));
    this.taken = {
      local: new Set(old.map(({ folder }) => folder)),
      server: new Set(old.map(({ mailbox }) => mailbox)),
    };
    for (const pairing of old.toSorted((a, b) => byBytes(a.folder, b.folder)))
      this.follow(pairing, old);

    const unpaired = (): string[] =>
      [...folders.keys()].filter((name) => !this.taken.local.has(name));
    // `2024` stands for the mailbox of that name too, if the user has made it so.
    const namesakes = new Map(unpaired().map((name) => [naming.mailboxOf(name), name]));
    for (const mailbox of mailboxes) this.bringDown(mailbox, namesakes);
    for (const folder of unpaired().filter((name) => sides.admits(name) && sides.mayGoUp(name))) {
      const wasHeld = known.some((each) => each.folder === folder && each.isFirst);
      this.sendUp(folder, known.length === 0 || wasHeld);
    }
  }

  /** A rename onto a name that is in use is none: the messages are then moved one by one. */
  private follow(pairing: Pairing, old: readonly Pairing[]): void {
    const { folders, mailboxes, naming } = this.sides;
    const same = this.byName.get(pairing.mailbox);
    const moved = same ? undefined : renamedMailbox(pairing, old, mailboxes);
    const [found] =
      [...(folders.has(pairing.folder) || same?.role === "inbox" ? [] : folders)].find(
        ([name, place]) => place === pairing.place && !this.taken.local.has(name),
      ) ?? [];
    const isRenamedHere = found && (same ? !this.byName.has(naming.mailboxOf(found) ?? "") : moved);
    const folder = isRenamedHere ? found : pairing.folder;
    const isInTheWay = ({ folder: name }: Mailbox): boolean =>
      name !== folder && (folders.has(name) || name.startsWith(`${folder}/`));
    const mailbox = same ?? (moved && !isInTheWay(moved) ? moved : undefined);
    if (!this.sides.isOurs(folder)) return;
    if (!this.sides.admits(pairing.folder, mailbox?.role) || !(mailbox ?? folders.has(folder)))
      return;

    const pair = this.add({ ...pairing, folder }, mailbox);
    const name = isRenamedHere && same && this.nameThere(folder);
    if (name) this.plan("rename", "server", pair, name);
    else if (mailbox && !same && mailbox.folder !== folder && folders.has(folder)) {
      this.plan("rename", "local", pair, mailbox.folder);
    }
  }

  private bringDown(mailbox: Mailbox, namesakes: ReadonlyMap<string | undefined, string>): void {
    const { folders, naming } = this.sides;
    // `send` may have filed copies before we knew what the server calls its Sent folder.
    const usualSent = `${naming.prefix}Sent`;
    const isSent =
      mailbox.role === "sent" && !folders.has(mailbox.folder) && !this.byName.has(usualSent);
    const folder = namesakes.get(isSent ? usualSent : mailbox.name) ?? mailbox.folder;
    if (this.pairs.some((pair) => pair.mailbox === mailbox.name)) return;
    if (!this.sides.admits(folder, mailbox.role)) {
      if (folders.has(folder)) this.outside.set(folder, mailbox.name);
    } else if (this.taken.local.has(folder) || !this.sides.isOurs(folder)) {
      this.problems.push(
        `the server's ${decodeName(mailbox.name)} cannot be +${folder}, which stands for another; rename one`,
      );
    } else {
      const pair = this.add(newPairing(folder, mailbox.name, true), mailbox);
      if (!folders.has(folder)) this.plan("create", "local", pair, folder);
    }
  }

  private sendUp(folder: string, isFirst: boolean): void {
    const name = this.nameThere(folder);
    if (name && !this.byName.has(name) && !this.taken.server.has(name)) {
      this.plan("create", "server", this.add(newPairing(folder, name, isFirst), undefined), name);
      return;
    }
    if (name)
      this.problems.push(
        `+${folder} cannot go up: another folder stands for ${decodeName(name)}; rename it`,
      );
    this.outside.set(folder, undefined);
  }

  private add(pairing: Pairing, mailbox: Mailbox | undefined): Pair {
    const { status, role, name = pairing.mailbox } = mailbox ?? {};
    const isUnreadable = mailbox && !status;
    const pair = { ...pairing, mailbox: name, role, status, isUnreadable, size: 0, unknown: 0 };
    this.taken.server.add(name);
    this.taken.local.add(pair.folder);
    this.pairs.push(pair);
    if (isUnreadable) this.problems.push(`+${pair.folder}: the server would not give its status`);
    return pair;
  }

  private plan(
    action: FolderStep["action"],
    side: FolderStep["side"],
    pair: Pair,
    name: string,
  ): void {
    this.steps.push({ action, side, pair, name });
    this.taken[side].add(name);
  }

  private nameThere(folder: string): string | undefined {
    const { naming } = this.sides;
    const name = naming.mailboxOf(folder);
    const hint = folder.isWellFormed() ? ` with "${naming.delimiter || "/"}"` : "";
    if (!name)
      this.problems.push(
        `+${folder}: the server cannot have such a name${hint}; rename the folder`,
      );
    return name;
  }
}

function newPairing(folder: string, mailbox: string, isFirst: boolean): Pairing {
  return { id: uniqueName(), folder, mailbox, isFirst, writable: ~DELETED, agreed: {} };
}

/** A mailbox keeps its UIDVALIDITY under a new name. That proves nothing where others share it. */
function renamedMailbox(
  { uidvalidity }: Pairing,
  known: readonly Pairing[],
  mailboxes: readonly Mailbox[],
): Mailbox | undefined {
  const [found, another] = mailboxes.filter(({ status }) => status?.uidvalidity === uidvalidity);
  const rivals = known.filter(
    (each) => each.uidvalidity === uidvalidity || each.mailbox === found?.name,
  );
  return another || rivals.length > 1 ? undefined : found;
}
