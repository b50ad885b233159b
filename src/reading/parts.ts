/** Walking a message's parts, and deciding for each between a viewer, ourselves and a marker. */
import { harmless } from "../format/display.ts";
import { isAttachment, isEnclosing, isText, type Part } from "../message/mime/part.ts";
import { type Content, filesBeside, flattened, matchesType, unpacked } from "../parts/choice.ts";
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
  const packed = packedToShow(view, content);
  for (const inner of packed) await showContent(view, inner);
  if (packed.length > 0) return;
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
  else if (isEnclosing(part)) await view.showEnclosed(content);
  else if (part.type === "message/external-body") describeExternalBody(view, content);
  else if (!viewer) leaveOut(view, content);
}

/** As in nmh, whatever its manual says, text is shown even if it is an attachment. */
function isSuppressed({ textOnly, inlineOnly }: View, part: Part): boolean {
  if (isText(part) || isEnclosing(part) || part.type === "message/external-body") return false;
  return textOnly || (inlineOnly && isAttachment(part));
}

/** What a part such as winmail.dat packs, unless the user's viewer is to have it whole. */
function packedToShow(view: View, content: Content): Content[] {
  const { part } = content;
  if (!part.unwrapped) return [];
  const hasViewer = !isSuppressed(view, part) && viewerFor(view, part)?.isCatchAll === false;
  return hasViewer && !isText(part)
    ? []
    : unpacked(content).filter((inner) => holdsWanted(view, inner));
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
  return best ? [best, ...filesBeside(best, wanted).filter((file) => holdsWanted(view, file))] : [];
}

function holdsWanted(view: View, content: Content): boolean {
  if (content.parts.length > 0) return content.parts.some((inner) => holdsWanted(view, inner));
  const { choice } = view;
  return flattened(content).some((inner) => choice.admitsPart(inner) && choice.admitsType(inner));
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
