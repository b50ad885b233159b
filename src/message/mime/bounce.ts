/** What a delivery report says (RFC 3464, and RFC 6533 for its forms in UTF-8). */
import type { Part } from "./part.ts";
import { textChunks } from "./text.ts";

const STATUS = /^message\/(?:global-)?delivery-status$/;
const RETURNED = /^(?:message\/(?:rfc822|global|global-headers)|text\/rfc822-headers)$/;

/** What became of the message for one recipient. The text is the sender's, and can hold anything. */
export interface Outcome {
  address: string;
  /** In lower case: `failed`, `delayed`, `delivered`, `relayed` or `expanded`. */
  action: string;
  /** Such as `5.2.2`. It may be empty. */
  status: string;
  /** The words of the server that refused it, or else the status. */
  reason: string;
}

export interface Bounce {
  outcomes: Outcome[];
  /** The part that holds the message that was sent, or its header. */
  returned: Part | undefined;
}

export function isDeliveryStatus({ type }: Part): boolean {
  return STATUS.test(type);
}

/** The report in a message or a multipart, if there is one. That of an enclosed message is not. */
export function bounceIn(part: Part): Bounce | undefined {
  const status = part.parts.find(isDeliveryStatus);
  if (!status) return part.parts.map(bounceIn).find(Boolean);
  const returned = part.parts.find(({ type }) => RETURNED.test(type));
  return { outcomes: outcomesIn(status), returned };
}

/** Takes a message/delivery-status part, which has a paragraph of fields for each recipient. */
export function outcomesIn(status: Part): Outcome[] {
  const text = [...textChunks(status)].join("");
  return text.split(/\n[ \t]*\n/).flatMap((paragraph) => {
    const fields = paragraph.replace(/\n[ \t]+/g, " ");
    // Addresses and diagnostics start with their kind, as in `rfc822;` and `smtp;`.
    const field = (name: string): string =>
      new RegExp(`^${name}[ \\t]*:[ \\t]*(?:[\\w-]+ ?;)?(.*)`, "im").exec(fields)?.[1]?.trim() ??
      "";
    const address = (field("Final-Recipient") || field("Original-Recipient")).replace(/^<|>$/g, "");
    const [action, status] = [field("Action").toLowerCase(), field("Status")];
    return address ? [{ address, action, status, reason: field("Diagnostic-Code") || status }] : [];
  });
}
