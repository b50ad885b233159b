import { constants } from "node:fs";
import { withRequest } from "../crypto/request.ts";
import { withDefaultAuthor } from "../drafts/author.ts";
import { placeForDraft } from "../drafts/disposition.ts";
import {
  currentDraft,
  type DraftChoice,
  draftFolder,
  resumeDraft,
  writeDraft,
} from "../drafts/draft-location.ts";
import { addressForm, draftBytes } from "../drafts/form.ts";
import { handOver } from "../drafts/hand-over.ts";
import { checkedForOne, findOriginal } from "../drafts/original.ts";
import { askInDraft } from "../drafts/protection.ts";
import { attacherOf } from "../drafts/whatnow/attachments.ts";
import { readForm } from "../format/forms.ts";
import { contentOf } from "../message/chunks.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { splitOperands } from "../store/folders/names.ts";
import { rememberMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { type SwitchValues, toggle, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import {
  addressSwitches,
  drafting,
  editorSwitches,
  whatnowSwitches,
} from "../switches/drafting.ts";
import { protectionSwitches } from "../switches/protection.ts";
import { attempt, fail } from "../system/errors.ts";
import { access } from "../system/files.ts";

const switches = {
  ...draftFolderSwitches(),
  ...editorSwitches,
  file: { ...drafting.file, help: "keep the draft in this file", minimum: 0, origin: "nmh" },
  form: drafting.form,
  use: toggle("go on with a draft that was begun before"),
  ...whatnowSwitches,
  build: { ...drafting.build, origin: "nmh" },
  ...versionAndHelp(),
  to: addressSwitches.to,
  cc: addressSwitches.cc,
  from: addressSwitches.from,
  fcc: drafting.fcc,
  width: drafting.width,
  subject: drafting.subject,
  attach: drafting.attach,
  ...protectionSwitches,
} as const;

type Options = SwitchValues<typeof switches>;

export const comp = defineCommand({
  summary: "compose a message",
  usage: "[+folder] [msg] [switches]",
  switches,
  async run({ switches, operands }, mh) {
    const { choice, model } = sortOperands(mh, switches, checkedForOne(operands));
    if (switches.form !== undefined && model.length > 0) fail("can't mix forms and folders/msgs");
    const attachTo = attacherOf(mh, switches.attach);
    const draft = switches.use
      ? resume(mh, choice)
      : await begin(mh, { ...switches, ...choice }, model);
    attachTo(draft.path);
    if (draft.isResumed) askInDraft(mh, draft.path, switches);
    return handOver(mh, draft.path, switches, draft);
  },
});

/** A lone message is a draft in the draft folder, or else a model to copy in place of a form. */
function sortOperands(
  mh: Mh,
  options: Options,
  operands: readonly string[],
): { choice: DraftChoice; model: readonly string[] } {
  const { file, draftfolder, draftmessage, use } = options;
  if (file !== undefined && draftmessage !== undefined) fail("only one draft message at a time!");
  if (file !== undefined) {
    return { choice: { draftfolder: false, draftmessage: file }, model: operands };
  }

  const { operandIsDraft } = draftHabits(mh.dialect);
  const { folder, rest } = splitOperands(mh, operands);
  if (use && folder !== undefined && !operandIsDraft) fail("can't mix -use and +folder");
  const isFree = folder === undefined && draftmessage === undefined;
  return isFree && (use || operandIsDraft) && draftFolder(mh, options) !== undefined
    ? { choice: { draftfolder, draftmessage: rest[0] }, model: [] }
    : { choice: { draftfolder, draftmessage }, model: operands };
}

interface Begun {
  path: string;
  isResumed: boolean;
}

function resume(mh: Mh, choice: DraftChoice): Begun {
  const path = currentDraft(mh, choice);
  attempt(`unable to open ${path}`, () => access(path, constants.R_OK));
  return { path, isResumed: true };
}

async function begin(mh: Mh, options: Options, model: readonly string[]): Promise<Begun> {
  const content = model.length > 0 ? copyOf(mh, model) : [blankDraft(mh, options)];
  const place = await placeForDraft(mh, options, { offersUse: true });
  if (place.isResumed) return { path: resumeDraft(mh, place), isResumed: true };
  return { path: writeDraft(mh, place, withRequest(mh, content, options)), isResumed: false };
}

function blankDraft(mh: Mh, options: Options): Buffer {
  const text = addressForm(mh, readForm(mh, options.form ?? "components"), options);
  return draftBytes(mh, withDefaultAuthor(mh, text));
}

function copyOf(mh: Mh, model: readonly string[]): Iterable<Buffer> {
  const { path, selection } = findOriginal(mh, model);
  if (selection) rememberMessages(mh, selection);
  return contentOf(path);
}
