/** Which of a message's parts mhstore stores. */
import { attachmentsIn } from "../message/view.ts";
import { choiceOf, type Content, filesBeside, flattened } from "./choice.ts";
import type { DestinationOptions } from "./destination.ts";

type Wishes = DestinationOptions & { part?: string[]; type?: string[] };

/** Gives each to `store`, which says whether it stored it. `message` is narrowed already. */
export function storeWanted(
  message: Content,
  wishes: Wishes,
  store: (content: Content) => boolean,
): void {
  const choice = choiceOf(wishes);
  // A message with no parts is stored whatever -part says, unless that names a file in it.
  const isChosen = (content: Content): boolean =>
    choice.admitsType(content) &&
    (choice.admitsPart(content) || (content === message && !message.unwrapped?.length));

  if (wishes.attachments) {
    // A header stands for its part, even in the copy that is the rest of a wrapper.
    const files = new Set(attachmentsIn(message.part).map(({ header }) => header));
    for (const content of flattened(message)) {
      if (files.has(content.part.header) && isChosen(content)) store(content);
    }
    return;
  }

  // What other programs pass over is stored only where it cannot upset a script's file or pipe.
  const seeksFiles = wishes.auto === true && wishes.outfile === undefined;
  const walk = (content: Content): boolean => {
    const { part, parts, unwrapped = [] } = content;
    if (part.parts.length === 0) {
      const isOwnWanted = isChosen(content);
      const seeksInside = seeksFiles || part.unwrapped?.isProtected;
      const opens = !isOwnWanted || (seeksInside && !choice.names(content));
      const isStored = isOwnWanted && store(content);
      const inside = unwrapped.filter((inner) => opens || choice.names(inner));
      return inside.map(walk).includes(true) || isStored;
    }
    if (part.type !== "multipart/alternative") return parts.map(walk).includes(true);
    const best = parts.find(walk);
    if (best && seeksFiles) filesBeside(best, parts.slice(parts.indexOf(best))).forEach(store);
    return best !== undefined;
  };
  walk(message);
}
