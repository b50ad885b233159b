import { constants } from "node:fs";
import { type Arrival, envelopeSender, receive } from "../delivery/slocal/arrival.ts";
import { deliver, type Delivery } from "../delivery/slocal/deliver.ts";
import { Trace } from "../delivery/slocal/trace.ts";
import { harmless } from "../format/display.ts";
import { parseAddresses } from "../message/address.ts";
import { withInputSource } from "../message/input-source.ts";
import { type Source, withSource } from "../message/source.ts";
import { deliveryHabits } from "../profile/habits/delivery.ts";
import { locateProfile } from "../profile/location.ts";
import type { Mh } from "../profile/mh.ts";
import { readProfile } from "../profile/profile.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { attempt, describeError, fail } from "../system/errors.ts";
import { access, below } from "../system/files.ts";
import type { Output } from "../system/output.ts";
import { withTemporaryDirectory } from "../system/temporary.ts";
import { type User, becomeUser, findUser, ownUser } from "../system/users.ts";

/** EX_TEMPFAIL: the transfer agent keeps the message and tries again. */
const TRY_AGAIN_LATER = 75;

const switches = {
  addr: value("address", "the address to which the message was sent"),
  user: value("name", "deliver for this user"),
  file: value("file", "read the message from this file"),
  sender: value("address", "the sender that the envelope names"),
  mailbox: value("file", "the maildrop, for a message that no rule delivers"),
  info: value("data", "the value of $(info)"),
  maildelivery: value("file", "read the rules from this file"),
  verbose: toggle("report each action"),
  suppressdup: toggle("drop a message whose Message-ID has been seen", { origin: "nmh" }),
  debug: flag("report each rule, on standard error"),
};

type Options = SwitchValues<typeof switches>;

export const slocal = defineCommand({
  summary: "deliver a message by the rules in .maildelivery",
  usage: "[switches]",
  switches,
  // A mistake in the profile must not bounce mail.
  needsNoProfile: true,
  async run({ switches, operands }, mh) {
    if (operands.length > 0 && !deliveryHabits(mh.dialect).takesEnvelopeOperands) {
      fail("only switch arguments are supported");
    }
    const [addr, info, sender] = operands;
    const options = { addr, info, sender, ...switches };
    const name = options.user ?? ownUser(mh).name;
    const user = findUser(mh, name) ?? fail(`no such local user as ${name}`);
    becomeUser(user);

    const file = options.file && below(user.home, options.file);
    if (file) attempt(`unable to open ${file}`, () => access(file, constants.R_OK));

    try {
      await withTemporaryDirectory(mh, (scratch) => {
        const copy = (source: Source): Arrival => receive(mh, source, below(scratch, "message"));
        const message = file ? withSource(file, copy) : withInputSource(mh, copy);
        return deliver(deliveryOf(mh, user, message, options), options);
      });
      return 0;
    } catch (error) {
      mh.warn(describeError(error));
      return TRY_AGAIN_LATER;
    }
  },
});

function deliveryOf(mh: Mh, user: User, message: Arrival, options: Options): Delivery {
  const reporter = (output: Output, isWanted?: boolean) => (line: string) => {
    try {
      if (isWanted) output.line(harmless(line));
      output.flush();
    } catch {
      // That nobody reads the report is no reason to stop half way through the rules.
    }
  };
  // With -user the profile may be someone else's.
  const ownName = options.user === undefined ? mailboxName(mh) : undefined;
  return {
    mh,
    user,
    message,
    sender: options.sender ?? envelopeSender(message),
    address: options.addr ?? ownName ?? user.name,
    info: options.info ?? "",
    verbose: reporter(mh.stdout, options.verbose),
    trace: options.debug ? new Trace(reporter(mh.stderr, true), options.file) : undefined,
  };
}

/** The local part of the profile's Local-Mailbox, if that can be read. */
function mailboxName(mh: Mh): string | undefined {
  try {
    const profile = readProfile(locateProfile(mh), () => undefined);
    return parseAddresses(profile.get("Local-Mailbox") ?? "")[0]?.mailbox;
  } catch {
    return undefined;
  }
}
