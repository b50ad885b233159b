/** Walking a message's parts, and deciding for each between a viewer, ourselves and a marker. */
import { harmless } from "../format/display.ts";
import { isAttachment, isText, type Part } from "../message/mime/part.ts";
import { type Content, matchesType } from "../parts/choice.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import { bestAlternative } from "./alternatives.ts";
import { describeExternalBody, showText } from "./built-in.ts";
import { runViewer, viewerFor } from "./programs.ts";
import { between } from "./verdicts.ts";
import type { View } from "./viewing.ts";

export function showContent(view: View, content: Content): Promise<void> {
  return between(view, view.opened?.noticesAround(content.part), () => showPart(view, content));
}

async function showPart(view: View, content: Content): Promise<void> {
  const { part } = content;
  if (view.showLeaf && content.parts.length === 0) return view.showLeaf(content);
  if (isSuppressed(view, part)) {
    view.write(view.marker(content, view.message, "suppressed"));
    return;
  }
  const viewer = viewerFor(view, part);
  if (viewer && (await runViewer(view, content, viewer))) return;

  if (content.parts.length > 0) {
    for (const inner of partsToShow(view, content)) await showContent(view, inner);
  } else if (isText(part)) await showText(view, content);
  else if (part.type === "message/rfc822") await view.showEnclosed(content);
  else if (part.type === "message/external-body") describeExternalBody(view, content);
  else if (!viewer) leaveOut(view, content);
}

/** As in nmh, whatever its manual says, text is shown even if it is an attachment. */
function isSuppressed({ textOnly, inlineOnly }: View, part: Part): boolean {
  if (isText(part) || /^message\/(rfc822|external-body)$/.test(part.type)) return false;
  return textOnly || (inlineOnly && isAttachment(part));
}

function partsToShow(view: View, { part, parts }: Content): readonly Content[] {
  const { choice, options } = view;
  const wanted = parts.filter((inner) => holdsWanted(view, inner));
  if (part.type !== "multipart/alternative") return wanted;

  const named = wanted.filter((inner) => choice.names(inner));
  if (named.length > 0) return named;
  const best = bestAlternative(wanted, (inner) => {
    if (isSuppressed(view, inner)) return false;
    const isPreferred = isText(inner) && matchesType(inner, options.prefer ?? []);
    return isPreferred || viewerFor(view, inner)?.isCatchAll === false;
  });
  return best ? [best] : [];
}

function holdsWanted(view: View, content: Content): boolean {
  if (content.parts.length > 0) return content.parts.some((inner) => holdsWanted(view, inner));
  return view.choice.admitsPart(content) && view.choice.admitsType(content);
}

function leaveOut({ mh, write, marker, message }: View, content: Content): void {
  const { part, number } = content;
  if (readingHabits(mh.dialect).complainsOfUnknownTypes) {
    const where = `${part.type} in message ${message.name}${number && `, part ${number}`}`;
    mh.warn(`don't know how to display content\n    (content ${harmless(where)})`);
    return;
  }
  write(marker(content, message, "content"));
  if (part.type === "message/partial") {
    write("in order to display this message, you must reassemble it\n");
  }
}
