/** `-links` and `-open`: the addresses in a message's text. */
import { harmless } from "../format/display.ts";
import { inWholeLines } from "../message/lines.ts";
import { Links } from "../message/links.ts";
import { isAttachment, isText, type Part } from "../message/mime/part.ts";
import { readableChunks } from "../message/mime/text.ts";
import { type Content, numbered } from "../parts/choice.ts";
import { openInBrowser } from "../system/browser.ts";
import { fail } from "../system/errors.ts";
import { showContent } from "./parts.ts";
import type { View } from "./viewing.ts";

/** Any other scheme may name a file of the user's, or start a program. */
const SAFE_TO_OPEN = /^(?:https?:\/\/|mailto:)/i;

export async function followLinks(view: View, content: Content): Promise<void> {
  const { links: lists, open } = view.options;
  const links = await linksIn(view, content);
  if (lists)
    for (const [number, address] of links) view.write(`[${number}] ${harmless(address)}\n`);
  if (open === undefined) return;
  const address = links.get(open) ?? fail(`there is no link ${open}`);
  if (!SAFE_TO_OPEN.test(address)) {
    fail(`link ${open} is not http, https or mailto: ${harmless(address)}`);
  }
  openInBrowser(view.mh, address);
}

/** Those of the alternative that `show` shows. If that has none, its page may. */
async function linksIn(view: View, content: Content): Promise<Map<number, string>> {
  for (const prefer of [view.options.prefer, ["text/html"]]) {
    const links = new Links();
    const options = { ...view.options, prefer };
    // No viewer is to run, and nothing is to be printed.
    const quiet = { ...view, options, entries: () => undefined, write: () => undefined };
    for (const part of await textParts(quiet, numbered(content.part, prefer))) {
      for (const text of inWholeLines(readableChunks(part, undefined, links))) links.findIn(text);
    }
    const all = links.all();
    if (all.size > 0) return all;
  }
  return new Map();
}

async function textParts(view: View, content: Content): Promise<Part[]> {
  const parts: Part[] = [];
  const showLeaf = async ({ part }: Content): Promise<void> => {
    if (part.enclosed) parts.push(...(await textParts(view, numbered(part.enclosed))));
    else if (isText(part) && (view.choice.isNarrowed || !isAttachment(part))) parts.push(part);
  };
  await showContent({ ...view, showLeaf }, content);
  return parts;
}
