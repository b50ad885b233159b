/** What the parts that are meant for programs say, in words: invitations and bounces. */
import { bounceIn, isDeliveryStatus, type Outcome } from "../../message/mime/bounce.ts";
import { type Part, suggestedName } from "../../message/mime/part.ts";
import { type Content, flattened } from "../../parts/choice.ts";
import type { Mh } from "../../profile/mh.ts";
import { oneLine } from "./fields.ts";

const ACTIONS = new Map([
  ["failed", "Not delivered to"],
  ["delayed", "Not yet delivered to"],
  ["delivered", "Delivered to"],
]);

export interface Report {
  lines: string[];
  /** The one that they stand for. */
  part: Part;
  /** The message that bounced, or only its header. */
  returned?: Part;
}

export async function reportOn(mh: Mh, content: Content): Promise<Report | undefined> {
  const parts = flattened(content).map(({ part }) => part);
  const status = parts.find(isDeliveryStatus);
  const { outcomes = [], returned } = bounceIn(content.part) ?? {};
  if (status && outcomes.length > 0)
    return { lines: outcomes.map(sentence), part: status, returned };

  const calendar = parts.find(isCalendar);
  if (!calendar) return undefined;
  const { summarizeInvitation } = await import("../../calendar/invitation.ts");
  const hasText = parts.some(({ type }) => type === "text/plain" || type === "text/html");
  const lines = summarizeInvitation(mh, calendar, !hasText);
  return lines.length > 0 ? { lines, part: calendar } : undefined;
}

function isCalendar(part: Part): boolean {
  const { type } = part;
  return (
    /^text\/calendar$|^application\/ics$/.test(type) || /\.ics$/i.test(suggestedName(part) ?? "")
  );
}

function sentence({ address, action, reason }: Outcome): string {
  const verb = ACTIONS.get(action) ?? (action ? "Passed on for" : "Reported for");
  return oneLine(`${verb} ${address}${reason && `: ${reason}`}`);
}
