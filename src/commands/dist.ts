import { placeForDraft } from "../drafts/disposition.ts";
import { writeDraft } from "../drafts/draft-location.ts";
import { addressForm, draftBytes } from "../drafts/form.ts";
import { handOver } from "../drafts/hand-over.ts";
import { findOriginal, rememberOriginals } from "../drafts/original.ts";
import { readForm } from "../format/forms.ts";
import { defineCommand } from "../switches/command.ts";
import { versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import {
  addressSwitches,
  drafting,
  editorSwitches,
  whatnowSwitches,
} from "../switches/drafting.ts";

export const dist = defineCommand({
  summary: "send a message on to other people, as it is",
  usage: "[+folder] [msg] [switches]",
  switches: {
    annotate: drafting.annotate,
    ...draftFolderSwitches(),
    ...editorSwitches,
    form: drafting.form,
    inplace: drafting.inplace,
    ...whatnowSwitches,
    ...versionAndHelp(),
    file: { ...drafting.file, hidden: true, origin: "nmh" },
    ...addressSwitches,
    fcc: drafting.fcc,
    width: drafting.width,
    atfile: drafting.atfile,
  },
  async run({ switches, operands }, mh) {
    const originals = findOriginal(mh, operands, switches.file);
    const text = addressForm(mh, readForm(mh, switches.form ?? "distcomps"), switches, {
      header: originals.header,
      number: originals.selection?.messages.first,
      componentPrefix: "nmh-",
      fieldPrefix: "Resent-",
    });
    const path = writeDraft(mh, await placeForDraft(mh, switches), [draftBytes(mh, text)]);
    rememberOriginals(mh, originals);
    return handOver(mh, path, switches, { originals, relation: "Resent" });
  },
});
