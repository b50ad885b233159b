/** The server's mailboxes: their status, their roles, and the folders that stand for them. */
import { escapeFolderName, unescapeFolderName } from "../store/folders/foreign-names.ts";
import { fail } from "../system/errors.ts";
import type { ImapResponse } from "../transport/imap/responses.ts";
import type { ImapSession } from "../transport/imap/session.ts";
import {
  attributesOf,
  decodeName,
  encodeName,
  mailboxWord,
  textOf,
  type Value,
  wordsOf,
} from "../transport/imap/syntax.ts";
import type { Role, Status } from "./model.ts";

const ROLES: [Role, use: RegExp, name: RegExp][] = [
  ["view", /^\\(All|Flagged|Important)$/i, /^\[G(oogle )?mail\]\/(All Mail|Starred|Important)$/i],
  ["trash", /^\\Trash$/i, /^(\[Gmail\]\/|INBOX.)?(Trash|Bin|Deleted( Items| Messages)?)$/i],
  ["sent", /^\\Sent$/i, /^(\[Gmail\]\/|INBOX.)?Sent( Items| Messages| Mail)?$/i],
  ["drafts", /^\\Drafts$/i, /^(\[Gmail\]\/|INBOX.)?Drafts?$/i],
  ["junk", /^\\Junk$/i, /^(\[Gmail\]\/|INBOX.)?(Junk( E-?mail)?|Spam|Bulk)$/i],
  ["archive", /^\\Archive$/i, /^(INBOX.)?Archives?$/i],
];

export interface Mailbox {
  name: string;
  folder: string;
  role?: Role;
  /** Undefined if the server would not give it. */
  status?: Status;
}

/** How names are made on one server, for one account. */
export class Naming {
  delimiter = "/";
  /** Some servers keep every mailbox below `INBOX.`. */
  prefix = "";

  constructor(
    private readonly base: string,
    private readonly inbox: string,
  ) {}

  folderOf(mailbox: string): string {
    const name = decodeName(
      mailbox.startsWith(this.prefix) ? mailbox.slice(this.prefix.length) : mailbox,
    );
    const [first = "", ...rest] = this.delimiter ? name.split(this.delimiter) : [name];
    const top = /^inbox$/i.test(first) ? [this.inbox] : [this.base, escapeFolderName(first)];
    return [...top, ...rest.map(escapeFolderName)].filter(Boolean).join("/");
  }

  /** Undefined if a part of the name holds the server's delimiter, or is not text. */
  mailboxOf(folder: string): string | undefined {
    const isInInbox = `${folder}/`.startsWith(`${this.inbox}/`);
    const path = isInInbox ? `INBOX${folder.slice(this.inbox.length)}` : this.within(folder);
    const parts = path.split("/").map(unescapeFolderName);
    const isUnfit = this.delimiter ? parts.some((part) => part.includes(this.delimiter)) : parts[1];
    if (isUnfit || !folder.isWellFormed()) return undefined;
    return (isInInbox ? "" : this.prefix) + encodeName(parts.join(this.delimiter));
  }

  /** A folder's name without the account's own folder before it. */
  within(folder: string): string {
    return this.base ? folder.slice(this.base.length + 1) : folder;
  }
}

/** Asks about all mailboxes in one round trip, or else in two. */
export async function listMailboxes(session: ImapSession, naming: Naming): Promise<Mailbox[]> {
  const uses = new Map<string, string[]>();
  const statuses = new Map<string, Status>();
  const onData = ({ kind, values }: ImapResponse): void => {
    if (kind === "STATUS") statuses.set(nameOf(values[0]), statusOf(values[1]));
    else if (kind === "NAMESPACE")
      naming.prefix = wordsOf(Array.isArray(values[0]) ? values[0][0] : [])[0] ?? "";
    else if (kind === "LIST") {
      const [marks, delimiter, name] = [wordsOf(values[0]), textOf(values[1]), nameOf(values[2])];
      if (name === "INBOX") naming.delimiter = delimiter === "NIL" ? "" : delimiter;
      if (!marks.some((mark) => /^\\(Noselect|NonExistent)$/i.test(mark))) uses.set(name, marks);
    }
  };
  const items = `(MESSAGES UIDNEXT UIDVALIDITY${session.has("CONDSTORE") ? " HIGHESTMODSEQ" : ""})`;
  const returned = [
    ...(session.has("SPECIAL-USE") && session.has("LIST-EXTENDED") ? ["SPECIAL-USE"] : []),
    ...(session.has("LIST-STATUS") ? [`STATUS ${items}`] : []),
  ];
  if (session.has("NAMESPACE")) await session.send({ line: "NAMESPACE", onData });
  const line = `LIST "" "*"${returned.length > 0 ? ` RETURN (${returned.join(" ")})` : ""}`;
  await session.run("to list its folders", line, onData);
  if (!uses.has("INBOX")) fail(`${session.connection.host} lists no INBOX`);
  for (const name of uses.keys()) {
    if (!statuses.has(name))
      await session.send({ line: `STATUS ${mailboxWord(name)} ${items}`, onData });
  }
  await session.settle();

  const roles = rolesOf(uses);
  // The inbox comes first, and each parent before its children.
  const names = ["INBOX", ...[...uses.keys()].filter((name) => name !== "INBOX").sort()];
  return names.map((name) => {
    return {
      name,
      folder: naming.folderOf(name),
      role: roles.get(name),
      status: statuses.get(name),
    };
  });
}

function nameOf(value: Value | undefined): string {
  return textOf(value).replace(/^inbox$/i, "INBOX");
}

function statusOf(list: Value | undefined): Status {
  const attributes = attributesOf(list);
  const number = (name: string): number => Number(textOf(attributes.get(name)));
  return {
    uidvalidity: number("UIDVALIDITY"),
    uidnext: number("UIDNEXT"),
    messages: number("MESSAGES"),
    // It may have more digits than a number holds. Zero says that the mailbox keeps none.
    modseq: /^[1-9]\d*$/.exec(textOf(attributes.get("HIGHESTMODSEQ")))?.[0],
  };
}

/** By SPECIAL-USE (RFC 6154), and then by name. Only views of other mailboxes may be several. */
function rolesOf(uses: ReadonlyMap<string, string[]>): Map<string, Role> {
  const roles = new Map<string, Role>();
  for (const [role, use, usualName] of ROLES) {
    const marked = [...uses].filter(([, marks]) => marks.some((mark) => use.test(mark)));
    const found = marked.length > 0 ? marked : [...uses].filter(([name]) => usualName.test(name));
    for (const [name] of found.slice(0, role === "view" ? Infinity : 1)) roles.set(name, role);
  }
  return roles.set("INBOX", "inbox");
}
