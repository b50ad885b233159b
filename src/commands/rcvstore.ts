import { SEPARATOR_LIMIT } from "../message/mbox.ts";
import { deliveryHabits } from "../profile/habits/delivery.ts";
import type { Mh } from "../profile/mh.ts";
import { ensureDestination } from "../store/folders/create.ts";
import { folderPath, inboxFolder, splitOperands } from "../store/folders/names.ts";
import { addMessages } from "../store/messages/add.ts";
import { type Selection, setUnseen } from "../store/sequences/selection.ts";
import { checkMayBePublic, checkSequenceName } from "../store/sequences/sequences.ts";
import { Staging } from "../store/staging.ts";
import { defineCommand } from "../switches/command.ts";
import { list, type SwitchValues, toggle } from "../switches/declare.ts";
import { describeError, fail } from "../system/errors.ts";
import { exists, stat } from "../system/files.ts";

const usage = "[+folder] [switches]";

const switches = {
  create: toggle("create the folder if it is missing (the default)"),
  unseen: toggle("add the message to the unseen sequences (the default)"),
  public: toggle("keep the sequences in the folder, or else in your context"),
  zero: toggle("first empty each -sequence"),
  sequence: list("name", "add the message to this sequence"),
};

export const rcvstore = defineCommand({
  summary: "put the message on standard input in a folder",
  usage,
  switches,
  run({ switches, operands }, mh) {
    const { create = true, unseen = true } = switches;
    const { folder = inboxFolder(mh), rest } = splitOperands(mh, operands);
    if (rest.length > 0) fail(`usage: ${mh.name} ${usage}`);
    const directory = folderPath(mh, folder);
    if (!create && !exists(directory)) fail(`folder ${directory} doesn't exist`);
    ensureDestination(mh, folder, true);

    const staging = new Staging();
    let problem: string | undefined;
    try {
      const path = staging.write(directory, incomingMessage(mh), mh.profile.messageMode);
      if (stat(path)?.size === 0) {
        mh.warn("empty file");
        return;
      }
      addMessages(mh, folder, { staging, paths: [path] }, (added) => {
        problem = problemMarking(mh, added, switches);
        if (unseen) setUnseen(mh, added);
      });
    } finally {
      staging.discard();
    }
    if (problem) fail(problem);
  },
});

function* incomingMessage({ stdin, dialect }: Mh): Generator<Buffer> {
  const chunks = stdin.chunks();
  if (deliveryHabits(dialect).dropsSeparator) {
    let head = "";
    for (let next = chunks.next(); !next.done; next = chunks.next()) {
      head += next.value.toString("latin1");
      if (head.includes("\n") || head.length > SEPARATOR_LIMIT) break;
    }
    yield Buffer.from(head.replace(/^From [^\n]*\n/, ""), "latin1");
  }
  yield* chunks;
}

/** Standard input cannot be read again, so a bad sequence must not cost the message. */
function problemMarking(
  mh: Mh,
  { folder, messages }: Selection,
  { sequence: names = [], zero, public: isPublic }: SwitchValues<typeof switches>,
): string | undefined {
  try {
    checkMayBePublic(folder, isPublic);
    for (const name of names) {
      checkSequenceName(mh.dialect, name, folder.sequences);
      folder.sequences.add(name, messages, { zero, isPublic });
    }
    return undefined;
  } catch (error) {
    return describeError(error);
  }
}
