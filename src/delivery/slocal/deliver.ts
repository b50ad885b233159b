/** Delivering one message: by the user's rules, or the site's, or else to the maildrop. */
import { fstatSync } from "node:fs";
import { decodeWords } from "../../message/encoded-words.ts";
import type { Mh } from "../../profile/mh.ts";
import { transportSettings } from "../../profile/transport-settings.ts";
import { systemMaildrop } from "../../store/maildrop.ts";
import { describeError, fail, hasCode, MISSING } from "../../system/errors.ts";
import { below, readTextFile, withFile } from "../../system/files.ts";
import type { User } from "../../system/users.ts";
import { perform } from "./actions.ts";
import type { Arrival } from "./arrival.ts";
import { dateOfDelivery, recordDelivery } from "./duplicates.ts";
import { type Rule, ruleLines, ruleOf } from "./rules.ts";
import type { Trace } from "./trace.ts";

const ROOT = 0;
const WRITABLE_BY_OTHERS = 0o022;

export interface Delivery {
  mh: Mh;
  user: User;
  message: Arrival;
  /** What the transfer agent says of the message. */
  sender: string;
  address: string;
  info: string;
  /** Says what is being done, under -verbose. */
  verbose: (line: string) => void;
  trace: Trace | undefined;
}

interface DeliveryOptions {
  /** The files of the user's rules and of the maildrop, if not the usual ones. */
  maildelivery?: string;
  mailbox?: string;
  suppressdup?: boolean;
}

/** Fails if even the maildrop refuses the message. */
export async function deliver(delivery: Delivery, options: DeliveryOptions): Promise<void> {
  const { mh, user, message } = delivery;
  const rules = below(user.home, options.maildelivery ?? ".maildelivery");
  const mbox = options.mailbox ?? systemMaildrop(mh, user);
  delivery.trace?.start(delivery, mbox);

  const record = `${rules}.ids`;
  const id = options.suppressdup ? message.header?.get("Message-ID") : undefined;
  const date = id && dateOfDelivery(record, id);
  if (date) {
    delivery.verbose(`Message-ID: ${id}\n            already received on ${date}`);
    return;
  }
  const failure = await place(delivery, rules, mbox);
  if (failure !== undefined) fail(failure);
  // Only now, or the transfer agent's next attempt would count as a duplicate.
  if (id) recordDelivery(mh, record, id);
}

/** Gives undefined once the message is delivered, or else why the maildrop refused it. */
async function place(
  delivery: Delivery,
  rulesPath: string,
  maildrop: string,
): Promise<string | undefined> {
  const { mh, user, verbose } = delivery;
  if (await follow(delivery, trustedRules(delivery, rulesPath, user.uid))) return undefined;
  const siteName = transportSettings(mh).get("maildelivery") || "maildelivery";
  const sitePath = below(mh.siteDirectory, siteName);
  if (await follow(delivery, trustedRules(delivery, sitePath, ROOT))) return undefined;
  verbose("(delivering to standard mail spool)");
  return perform(delivery, "mbox", maildrop);
}

/** Rules run commands, so those that another user could have written count for nothing. */
function trustedRules({ verbose, user }: Delivery, path: string, owner: number): string[][] {
  try {
    return withFile(path, "r", (fd) => {
      const { uid, mode } = fstatSync(fd);
      if ((uid === owner || uid === ROOT) && (mode & WRITABLE_BY_OTHERS) === 0) {
        return ruleLines(readTextFile(fd));
      }
      const isSiteFile = owner !== user.uid;
      const facts = `su=${Number(isSiteFile)},uid=${user.uid},owner=${uid},mode=0${mode.toString(8)}`;
      verbose(`WARNING: ${path} has bad ownership/modes (${facts})`);
      return [];
    });
  } catch (error) {
    if (!hasCode(error, MISSING)) verbose(`WARNING: ${describeError(error)}`);
    return [];
  }
}

/** Goes through all the rules, and says whether one of them delivered the message. */
async function follow(delivery: Delivery, lines: readonly string[][]): Promise<boolean> {
  let isDelivered = false;
  let hasSucceeded = true;
  for (const fields of lines) {
    delivery.trace?.rule(fields);
    const rule = ruleOf(fields);
    if (!rule) continue;
    const { field, action, result, argument } = rule;
    const isLastResort = result === "?" || result === "N" || field === "default";
    if ((isLastResort && isDelivered) || (result === "N" && !hasSucceeded)) continue;

    const isMatch = matches(delivery, rule);
    hasSucceeded = isMatch && (await perform(delivery, action, argument)) === undefined;
    isDelivered ||= hasSucceeded && result !== "R";
  }
  return isDelivered;
}

function matches(delivery: Delivery, { field, pattern }: Rule): boolean {
  if (field === "*" || field === "default") return true;
  const { message, sender, address } = delivery;
  delivery.trace?.header(delivery);
  const outOfBand = field === "source" ? [sender] : field === "addr" ? [address] : undefined;
  const texts = outOfBand ?? message.header?.getAll(field) ?? [];
  return texts
    .flatMap((text) => [text, decodeWords(text)])
    .some((text) => text.normalize().toLowerCase().includes(pattern));
}
