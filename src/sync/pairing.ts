/** Which folder goes with which mailbox, and which of either must be made or renamed. It does no I/O. */
import { uniqueName } from "../system/temporary.ts";
import { byBytes } from "../system/text.ts";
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
  /** Whether a folder that the server lacks is to be made there. */
  mayGoUp(folder: string): boolean;
}

export interface Pairings {
  pairs: Pair[];
  steps: FolderStep[];
  problems: string[];
}

export function pairFolders(known: readonly Pairing[], sides: Sides): Pairings {
  const { mailboxes, folders, naming } = sides;
  const result: Pairings = { pairs: [], steps: [], problems: [] };
  const byName = new Map(mailboxes.map((mailbox) => [mailbox.name, mailbox]));
  const old = known.filter(({ uidvalidity, mailbox }) => uidvalidity ?? byName.has(mailbox));
  const takenThere = new Set(old.map(({ mailbox }) => mailbox));
  const takenHere = new Set(old.map(({ folder }) => folder));
  const add = (pairing: Pairing, mailbox: Mailbox | undefined): Pair => {
    const { status, role } = mailbox ?? {};
    const pair = {
      ...pairing,
      mailbox: mailbox?.name ?? pairing.mailbox,
      role,
      status,
      size: 0,
      unknown: 0,
    };
    takenThere.add(pair.mailbox);
    takenHere.add(pair.folder);
    result.pairs.push(Object.assign(pair, { isUnreadable: mailbox && !status }));
    if (mailbox && !status)
      result.problems.push(`+${pair.folder}: the server would not give its status`);
    return pair;
  };
  const plan = (
    action: FolderStep["action"],
    side: FolderStep["side"],
    pair: Pair,
    name: string,
  ): void => {
    result.steps.push({ action, side, pair, name });
    (side === "local" ? takenHere : takenThere).add(name);
  };
  const nameThere = (folder: string): string | undefined => {
    const name = naming.mailboxOf(folder);
    if (!name) result.problems.push(`+${folder}: the server cannot have a folder of that name`);
    return name;
  };

  for (const pairing of old.toSorted((a, b) => byBytes(a.folder, b.folder))) {
    const same = byName.get(pairing.mailbox);
    const mailbox = same ?? renamedMailbox(pairing, old, mailboxes);
    const renamed = [
      ...(folders.has(pairing.folder) || mailbox?.role === "inbox" ? [] : folders),
    ].find(([name, place]) => place === pairing.place && !takenHere.has(name))?.[0];
    const folder = renamed ?? pairing.folder;
    if (!sides.admits(pairing.folder, mailbox?.role) || (!mailbox && !folders.has(folder)))
      continue;
    const pair = add({ ...pairing, folder }, mailbox);
    const newName = renamed && same && nameThere(renamed);
    if (newName && !byName.has(newName)) plan("rename", "server", pair, newName);
    if (mailbox && !same && !folders.has(mailbox.folder) && folders.has(folder)) {
      plan("rename", "local", pair, mailbox.folder);
    }
  }

  const unpaired = [...folders.keys()].filter((name) => !takenHere.has(name));
  // `2024` stands for the mailbox of that name too, if the user has made it so.
  const namesakes = new Map(unpaired.map((name) => [naming.mailboxOf(name), name]));
  for (const mailbox of mailboxes) {
    // `send` may have filed copies before we knew what the server calls its Sent folder.
    const early =
      mailbox.role === "sent" &&
      !folders.has(mailbox.folder) &&
      namesakes.get(`${naming.prefix}Sent`);
    const folder =
      namesakes.get(mailbox.name) ??
      (early && !byName.has(`${naming.prefix}Sent`) ? early : mailbox.folder);
    if (takenThere.has(mailbox.name) || !sides.admits(folder, mailbox.role)) continue;
    if (takenHere.has(folder))
      result.problems.push(`+${folder} would stand for two of the server's folders`);
    else {
      const pair = add(newPairing(folder, mailbox.name, true), mailbox);
      if (!folders.has(folder)) plan("create", "local", pair, folder);
    }
  }

  for (const folder of unpaired) {
    if (takenHere.has(folder) || !sides.admits(folder) || !sides.mayGoUp(folder)) continue;
    const name = nameThere(folder);
    if (!name || byName.has(name) || takenThere.has(name)) continue;
    const isFirst =
      known.length === 0 || known.some((each) => each.folder === folder && each.isFirst);
    plan("create", "server", add(newPairing(folder, name, isFirst), undefined), name);
  }
  return result;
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
