/** Messages count as seen before they are shown, for the pager may be quit or killed. */
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import {
  parseRequest,
  rememberMessages,
  rememberSelection,
  selectMessages,
} from "../store/sequences/selection.ts";
import type { Message } from "./viewing.ts";

export interface Filed {
  folder: Folder;
  number: number;
}

/** The messages that `operands` name. The last becomes current. */
export function takeUp(mh: Mh, operands: readonly string[]): Filed[] {
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const { folder, messages } = selection;
  rememberSelection(mh, selection, { cur: messages.last, seen: true });
  mh.context.save();
  return Array.from(messages, (number) => ({ folder, number }));
}

/** For further messages, of any folders. What is current stays so. */
export function markSeen(mh: Mh, filed: readonly Filed[]): void {
  for (const folder of new Set(filed.map((each) => each.folder))) {
    const numbers = filed.flatMap((each) => (each.folder === folder ? each.number : []));
    rememberMessages(mh, { folder, messages: MessageSet.of(numbers) }, { seen: true });
  }
  mh.context.save();
}

export function messageAt({ folder, number }: Filed): Message {
  const place = { folder: folder.name, number };
  return { file: folder.pathOf(number), name: String(number), place };
}
