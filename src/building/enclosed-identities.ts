/** A draft names what it encloses by number, and `folder -pack` gives numbers to other messages. */
import type { Header } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { ENCLOSES_FIELD } from "../profile/habits/drafts.ts";
import { identityOf } from "../store/messages/identity.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { fieldText } from "./draft-header.ts";

/** The text of the field by which the draft will know these messages. */
export function enclosedIdentities({ folder, messages }: Selection): string {
  const marks = Array.from(messages, (n) => `${n}:${withSource(folder.pathOf(n), identityOf)}`);
  return `+${folder.path} ${marks.join(" ")}`;
}

/** Messages that the user has since added to the draft are not in the field, and pass. */
export function checkEnclosed(draft: Header, { folder, messages }: Selection): void {
  const field = draft.find(ENCLOSES_FIELD);
  const text = field ? fieldText(draft, field) : "";
  const start = text.search(/\s\d+:[\w-]{26}(?!\S)/);
  if (start < 0 || text.slice(0, start).trim() !== `+${folder.path}`) return;
  for (const [, digits, identity] of text.slice(start).matchAll(/(\d+):(\S+)/g)) {
    const number = Number(digits);
    if (!messages.has(number) || withSource(folder.pathOf(number), identityOf) === identity)
      continue;
    fail(`${folder.pathOf(number)} is no longer the message that the draft encloses`);
  }
}
