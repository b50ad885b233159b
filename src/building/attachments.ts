/** The files and messages that a draft's `Attach:` fields name. */
import { basename } from "node:path";
import type { Header } from "../message/header.ts";
import { isAttachField } from "../profile/habits/drafts.ts";
import { entryForType } from "../profile/mime-entries.ts";
import { isFolderWord } from "../store/folders/names.ts";
import { below, exists } from "../system/files.ts";
import type { Build } from "./build.ts";
import { type Content, fieldOf, fileData } from "./content.ts";
import { fieldText } from "./draft-header.ts";
import { typeOfFile } from "./file-type.ts";
import { forwardedMessages } from "./forward.ts";

export function attachments(build: Build, header: Header): Content[] {
  return header.fields
    .filter(({ name }) => isAttachField(build.mh, name))
    .map((field) => fieldText(header, field))
    .filter((name) => name !== "")
    .map((name) => attachment(build, name));
}

function attachment(build: Build, name: string): Content {
  const path = below(build.mh.cwd, name);
  // mmh's forw writes `Attach: +folder msgs`.
  if (isFolderWord(name) && !exists(path)) {
    const labels = { type: fieldOf("message/rfc822"), description: "forwarded message(s)" };
    return forwardedMessages(build, labels, name);
  }

  const data = fileData(path, `Unable to open ${name} for reading`);
  const filename = basename(name);
  const type = typeOfFile(build.mh, path, data);
  type.parameters.set("name", filename);
  const disposition = fieldOf(dispositionOf(build, type.value), { filename });
  return { type, id: "", description: filename, disposition, data };
}

function dispositionOf(build: Build, type: string): string {
  const wanted = entryForType(build.mh.profile, "mhbuild-disposition", type) ?? "attachment";
  if (/^(?:attachment|inline)$/i.test(wanted)) return wanted;
  build.mh.warn(`the disposition of ${type} must be attachment or inline, not ${wanted}`);
  return "attachment";
}
