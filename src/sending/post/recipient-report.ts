/** The list of recipients that `whom` and `post -verbose` print. */
import { bareAddress } from "../../message/address.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { plural } from "../../system/text.ts";
import { byKind, type Recipient } from "./outgoing.ts";

const HEADINGS = { local: "Local", uucp: "UUCP", network: "Network" };

export interface RecipientReport {
  /** Whether everyone is listed. If not, only those who are refused are, on standard error. */
  isAloud: boolean;
  marksBlind?: boolean;
  /** Asks the transport about one recipient, and gives its reason if it refuses. */
  ask?: (recipient: Recipient) => Promise<string | undefined>;
}

/** Goes through all the recipients, and then fails if any was refused. */
export async function reportRecipients(
  mh: Mh,
  recipients: readonly Recipient[],
  { isAloud, marksBlind, ask }: RecipientReport,
): Promise<void> {
  let refused = 0;
  let kind: Recipient["type"] | undefined;
  for (const recipient of byKind(recipients)) {
    const { type, mailbox, host, role } = recipient;
    if (isAloud && type !== kind) mh.stdout.line(`  -- ${HEADINGS[type]} Recipients --`);
    kind = type;

    const name = type === "network" ? `${mailbox} at ${host}` : bareAddress(recipient);
    const label = `  ${name}${marksBlind && role === "bcc" ? "[BCC]" : ""}`;
    const refusal = await ask?.(recipient);
    if (refusal !== undefined) {
      refused++;
      (isAloud ? mh.stdout : mh.stderr).line(`${label}: loses; ${refusal}`);
    } else if (isAloud) mh.stdout.line(ask ? `${label}: address ok` : label);
  }
  if (refused > 0) fail(`${plural(refused, "addressee")} undeliverable`);
}
