/** `-decrypt` on the commands that otherwise never run GnuPG. */
import { bufferSource, type Source } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { type Mh, warnOnce } from "../profile/mh.ts";
import { OpenedMessage } from "./opening.ts";
import { holdsWrapping } from "./wrapping.ts";

export function decrypting(mh: Mh): Mh {
  const inClear = (source: Source, number: number): Source => {
    const { stored } = new MessageView(source);
    if (!holdsWrapping(stored)) return source;
    const opened = new OpenedMessage(mh, stored, { verifies: false });
    for (const fault of opened.faults) warnOnce(mh, `message ${number}: ${fault}`);
    return opened.seals.length > 0 ? bufferSource(opened.inClear()) : source;
  };
  return { ...mh, inClear };
}
