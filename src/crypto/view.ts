/** The view of a message for a reader that may run GnuPG. Ordinary mail loads no more than this. */
import type { Header } from "../message/header.ts";
import { bufferSource, type Source, withSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { MhError } from "../system/errors.ts";
import type { OpenedMessage } from "./opening.ts";
import { requestOf } from "./request.ts";
import { holdsWrapping } from "./wrapping.ts";

interface Opening {
  /** If not, nothing is opened and no program is run. */
  decrypt?: boolean;
  /** If not, what is signed and can be read as it is stays as it is. */
  verifies?: boolean;
}

export interface Opened {
  view: MessageView;
  /** What is known of its protection, if it has any. */
  opened?: OpenedMessage;
}

export async function openMessageView(
  mh: Mh,
  source: Source,
  { decrypt = true, verifies = false }: Opening = {},
): Promise<Opened> {
  const view = new MessageView(source);
  if (!decrypt || !holdsWrapping(view.stored)) return { view };
  const { OpenedMessage } = await import("./opening.ts");
  const opened = new OpenedMessage(mh, view.stored, { verifies });
  return { view: new MessageView(source, opened.header, opened.content), opened };
}

/** Undefined for an ordinary message, and for one that cannot be read: its reader will say why. */
export async function openStored(mh: Mh, path: string): Promise<OpenedMessage | undefined> {
  const source = wrappedInMemory(path);
  return source && (await openMessageView(mh, source)).opened;
}

export function wrappedInMemory(path: string): Source | undefined {
  try {
    return withSource(path, (file) =>
      holdsWrapping(new MessageView(file).stored)
        ? bufferSource(file.read(0, file.size))
        : undefined,
    );
  } catch (error) {
    if (error instanceof MhError) return undefined;
    throw error;
  }
}

/** A draft that does not say whether it is encrypted gets nothing that was. */
export async function clearTextFor(
  mh: Mh,
  draft: Header,
): Promise<((path: string) => Buffer | undefined) | undefined> {
  if (requestOf(mh, draft).encrypt === undefined) return undefined;
  const { OpenedMessage } = await import("./opening.ts");
  return (path) => {
    const source = wrappedInMemory(path);
    const opened =
      source && new OpenedMessage(mh, new MessageView(source).stored, { verifies: false });
    for (const fault of opened?.faults ?? []) mh.warn(fault);
    return opened?.isDecrypted ? opened.quotable() : undefined;
  };
}
