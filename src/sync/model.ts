/** What a sync knows, and what it may do. "Here" is the store, and "there" the server. */

export type Role = "inbox" | "sent" | "trash" | "drafts" | "junk" | "archive" | "view";

/** While a mailbox has the same status and a `modseq`, nothing in it has changed. */
export interface Status {
  uidvalidity: number;
  uidnext: number;
  messages: number;
  modseq?: string;
}

/** What the state keeps of a folder and its mailbox. */
export interface Pairing {
  /** The name of its ledger. */
  id: string;
  folder: string;
  /** As the server spells it. */
  mailbox: string;
  role?: Role;
  /** Tells the folder's directory under any name. */
  place?: string;
  uidvalidity?: number;
  /** `-since` applies to the UIDs below this, which were there at the first sync. */
  floor?: number;
  /** The marks that the mailbox keeps. */
  writable: number;
  /** Until its first sync is complete, mail that is only here does not go up unasked. */
  isFirst?: boolean;
  /** The Unseen-Sequence of its last complete sync. */
  unseen?: string;
  /** How each side and the ledger stood when they were last known to agree. */
  agreed: { here?: string; there?: Status; ledgerSize?: number };
}

export const PAIRING_KEYS =
  "id folder mailbox role place uidvalidity floor writable isFirst unseen agreed".split(
    " ",
  ) as (keyof Pairing)[];

/** A pairing, with what this pass has found. */
export interface Pair extends Pairing {
  /** Undefined if the server lacks the mailbox. */
  status?: Status;
  /** The folder's stamp when it was read; undefined if there is no such folder. */
  stamp?: string;
  /** Whether a later change is sure to alter that. */
  isSettled?: boolean;
  /** How many messages its ledger has, if that was read. */
  size: number;
  /** The marks of which its sequences say nothing. */
  unknown: number;
  /** Whether all its messages have gone, with no sign that MH removed them. */
  isWiped?: boolean;
  /** Whether something is left undone, so that both sides must be read again. */
  isUnfinished?: boolean;
  isUnreadable?: boolean;
  /** Whether the server would not say what its new messages are, so that any may be one of ours. */
  isInDoubt?: boolean;
}

/** A message as the last sync left it on both sides. With the number 0, it may not have come down. */
export interface Entry extends Omit<LocalMessage, "messageId" | "staysHere"> {
  /** Negative while its UID is not known: it is on its way there, or the UIDs have changed. */
  uid: number;
  /** The server's count of its bytes. */
  size: number;
  /** Gmail's name for it, which is the same under every label. */
  id?: string;
  /** With a negative `uid`, whether the server has said that it took it. */
  isTaken?: boolean;
}

export interface LocalMessage {
  number: number;
  /** Tells the file, without a look inside. */
  stamp: string;
  /** Its identity. */
  key: string;
  flags: number;
  /** These are known only of a file that had to be read. */
  messageId?: string;
  /** Whether it is empty, or a draft that asks to be encrypted. Neither goes up. */
  staysHere?: boolean;
}

export interface RemoteMessage {
  uid: number;
  flags: number;
  /** When it arrived, if there is a `-since`. */
  time?: number;
  id?: string;
  /** A new message has these once it is found to be one that we know. */
  key?: string;
  size?: number;
  /** Whether all its bytes were compared for that. */
  isProven?: boolean;
}

/** A message of one pair on which the ledger and the two sides do not all agree. */
export interface Difference {
  pair: Pair;
  entry?: Entry;
  file?: LocalMessage;
  remote?: RemoteMessage;
  /** For a file that has left: the marks that it last had, and whether they went with it. */
  parting?: Parting;
}

export interface Parting {
  flags: number;
  isCarried?: boolean;
}

/** A message that both sides have, and that a new one may be a copy of. */
export interface Known {
  pair: Pair;
  entry: Entry;
}

interface Action<Name> {
  action: Name;
  pair: Pair;
  /** The entries that it makes out of date. */
  drops?: readonly Pick<Difference, "pair" | "entry">[];
}

/** `here` and `there` are the marks that the file and the server's message are to have. */
interface Joining {
  file: LocalMessage;
  remote: RemoteMessage;
  here: number;
  there: number;
}

export type Mark = Action<"mark"> & Joining;
/** On the server, from `pair` to where the file is. */
export type Transfer = Action<"move" | "copy"> & Joining & { to: Pair };
/** In the store, from `pair` to where the server has it. */
export type Refile = Action<"refile"> & Joining & { to: Pair };
export type Upload = Action<"upload"> & { file: LocalMessage; there: number };
/** It is linked, and not fetched, if it has a twin. */
export type Download = Action<"download"> & { remote: RemoteMessage; twin?: Known };
/** A message that was filed in a folder that is not synced goes to its mailbox, in place of the trash. */
export type Deletion = Action<"trash" | "expunge"> & {
  remote: RemoteMessage;
  there: number;
  filed?: { folder: string; mailbox: string };
};
export type Removal = Action<"remove"> & { file: LocalMessage };

export type Step =
  | Mark
  | Transfer
  | Refile
  | Upload
  | Download
  | Deletion
  | Removal
  /** To `forget` is only to drop an entry. What must `wait` is left to the next pass. */
  | Action<"forget" | "wait">;

/** `name` is the folder's or the mailbox's new name. */
export interface FolderStep {
  action: "create" | "rename";
  side: "local" | "server";
  pair: Pair;
  name: string;
}

export function pairsOf(step: Step | FolderStep): Pair[] {
  return "to" in step ? [step.pair, step.to] : [step.pair];
}

/** How many messages the server has. */
export function totalOf(pairs: readonly Pair[]): number {
  return pairs.reduce((sum, { status }) => sum + (status?.messages ?? 0), 0);
}
