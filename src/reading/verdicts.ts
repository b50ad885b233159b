/** Showing what is signed or encrypted. */
import type { Notice } from "../crypto/notices.ts";
import { type Opened, openMessageView, wrappedInMemory } from "../crypto/view.ts";
import { readHeader } from "../message/header.ts";
import { type Source, withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { MhError } from "../system/errors.ts";
import { type Ink, painter } from "./tidy/paint.ts";
import { isTidyWith, type Message, type View, type ViewOptions } from "./viewing.ts";

/** Enough for what anyone reads in one go. The pager waits for their headers. */
const MOST_LOOKED_AHEAD = 200;

const INKS: Record<Notice["tone"], Ink> = {
  good: "green",
  plain: "blue",
  doubtful: "yellow",
  bad: "red",
};

export function openToShow(mh: Mh, source: Source, { decrypt }: ViewOptions): Promise<Opened> {
  return openMessageView(mh, source, { decrypt, verifies: true });
}

/**
 * The agent cannot ask for a passphrase on a terminal that a pager holds. So the first message that
 * is labelled as encrypted, or else the very first, is opened before that starts.
 */
export async function openAhead(
  mh: Mh,
  messages: readonly Message[],
  options: ViewOptions,
): Promise<void> {
  const isEncrypted = (source: Source): boolean =>
    /encrypted|pkcs7-mime/i.test(readHeader(source).get("Content-Type") ?? "");
  try {
    const message =
      messages
        .slice(0, MOST_LOOKED_AHEAD)
        .find(({ file }) => typeof file === "string" && withSource(file, isEncrypted)) ??
      messages[0];
    if (typeof message?.file !== "string") return;
    const source = wrappedInMemory(message.file);
    message.ahead = source && (await openToShow(mh, source, options));
  } catch (error) {
    // It is said when the message's turn comes.
    if (!(error instanceof MhError)) throw error;
  }
}

export async function between<T>(
  view: View,
  notices: { before: readonly Notice[]; after: readonly Notice[] } | undefined,
  show: () => Promise<T>,
): Promise<T> {
  if (!notices) return show();
  const paint = painter(view.mh, view.isOnTerminal && isTidyWith(view.options));
  const print = ({ text, tone }: Notice): void => view.write(`${paint(INKS[tone], text)}\n`);
  notices.before.forEach(print);
  const result = await show();
  notices.after.forEach(print);
  return result;
}
