/** The view of a message for a reader that may run GnuPG. Ordinary mail loads no more than this. */
import type { Source } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import type { OpenedMessage } from "./opening.ts";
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
