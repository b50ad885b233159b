/** The table of contents that `mhbuild -list` prints. */
import { displayOn, harmless } from "../format/display.ts";
import { parseMessage, type Part } from "../message/mime/part.ts";
import { withSource } from "../message/source.ts";
import type { Content } from "../parts/choice.ts";
import { banner, listingLines } from "../parts/table-of-contents.ts";
import type { Mh } from "../profile/mh.ts";

export function listBuilt(
  mh: Mh,
  path: string,
  options: { headers?: boolean; verbose?: boolean; disposition?: boolean; realsize?: boolean },
): void {
  const display = displayOn(mh);
  if (options.headers !== false) mh.stdout.line(banner(mh));
  withSource(path, (source) => {
    const content = inDraftOrder(parseMessage(source));
    for (const line of listingLines(mh, { name: "", content }, options)) {
      display(`${harmless(line)}\n`);
    }
  });
}

/** Unlike mhlist, which puts the best alternative first. */
function inDraftOrder(part: Part, number = ""): Content {
  const prefix = number && `${number}.`;
  const parts = part.parts.map((inner, index) => inDraftOrder(inner, `${prefix}${index + 1}`));
  return { part, number, parts };
}
