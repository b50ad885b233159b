/**
 * Putting a message in the sequence `replied` once its answer is sent. The draft says which message
 * that is, since it may be put aside and sent another day.
 */
import { accountHolding } from "../account/account.ts";
import { accountsOf } from "../account/entry.ts";
import type { Header } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { ANSWERS_FIELD } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { changeFolder } from "../store/change.ts";
import type { Folder } from "../store/folders/folder.ts";
import { foldersBelow, ROOT, tryReadFolder } from "../store/folders/tree.ts";
import { identityOf } from "../store/messages/identity.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { checkSequenceName } from "../store/sequences/sequences.ts";
import { describeError, ignoringSystemErrors } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import { fieldsOf } from "./post/outgoing-field.ts";

/** Where a message was, and how to know it elsewhere: a move keeps its inode, or else its size. */
interface Trace {
  name: string;
  number: number;
  inode: number;
  size: number;
  identity: string;
}

/** The text of the draft's field, if the message is one to be marked. */
export function traceOf(mh: Mh, { folder, messages }: Selection): string | undefined {
  if (!repliedSequence(mh, folder.name)) return undefined;
  const path = folder.pathOf(messages.first);
  const { ino = 0, size = 0 } = stat(path) ?? {};
  return `+${folder.name} ${messages.first} ${ino}.${size}.${withSource(path, identityOf)}`;
}

/** The answer has been sent, so whatever goes wrong here is only a warning. */
export function markReplied(mh: Mh, header: Header): void {
  const text = fieldsOf(header).find(({ name }) => name === ANSWERS_FIELD)?.value ?? "";
  const [, name, number, inode, size, identity = ""] =
    /^\+(.*) (\d+) (\d+)\.(\d+)\.(\S+)\s*$/.exec(text.replaceAll("\n", "")) ?? [];
  if (name === undefined) return;
  const trace = {
    name,
    number: Number(number),
    inode: Number(inode),
    size: Number(size),
    identity,
  };
  try {
    const sequence = repliedSequence(mh, name);
    if (!sequence) return;
    checkSequenceName(mh.dialect, sequence);
    if (markIn(mh, name, trace, sequence)) return;
    foldersBelow(mh, ROOT, { depth: Infinity }).some((other) => markIn(mh, other, trace, sequence));
  } catch (error) {
    mh.warn(`unable to mark the message as replied: ${describeError(error)}`);
  }
}

function repliedSequence(mh: Mh, folder: string): string | undefined {
  const isSynced = (): boolean => accountHolding(accountsOf(mh), folder) !== undefined;
  return mh.profile.get("Replied-Sequence") ?? (isSynced() ? "replied" : undefined);
}

/** Gives whether the message is in this folder. It is sought again under the lock. */
function markIn(mh: Mh, name: string, trace: Trace, sequence: string): boolean {
  const seen = tryReadFolder(mh, name);
  const hint = seen && numberIn(seen, trace);
  if (hint === undefined) return false;
  return changeFolder(mh, name, (folder) => {
    const number = numberIn(folder, { ...trace, name, number: hint });
    if (number !== undefined) folder.sequences.add(sequence, MessageSet.of([number]));
    return number !== undefined;
  });
}

function numberIn(
  folder: Folder,
  { name, number, inode, size, identity }: Trace,
): number | undefined {
  const isIt = (each: number): boolean =>
    ignoringSystemErrors(() => withSource(folder.pathOf(each), identityOf)) === identity;
  if (folder.name === name && folder.messages.has(number) && isIt(number)) return number;
  return [...folder.messages].find((each) => {
    const stats = ignoringSystemErrors(() => stat(folder.pathOf(each)));
    return (stats?.ino === inode || stats?.size === size) && isIt(each);
  });
}
