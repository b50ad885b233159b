import type { Data } from "../../message/mime/editable.ts";
import { isFolderWord } from "../../store/folder-names.ts";
import { parseRequest, selectMessages } from "../../store/selection.ts";
import { fail } from "../../system/errors.ts";
import type { Build } from "./build.ts";
import { type Content, fieldOf, fileData, type Labels } from "./content.ts";

/** The content for `[+folder] [msgs]`: one message as itself, several as a digest. */
export function forwardedMessages({ mh }: Build, labels: Labels, operands: string[]): Content {
  if (operands.filter(isFolderWord).length > 1) fail("only one folder per #forw directive");
  const { folder, messages } = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const dataOf = (number: number): Data =>
    fileData(folder.pathOf(number), `unable to read message ${number}`);

  const type = fieldOf("message/rfc822");
  const parts = Array.from(messages, (number) => ({ type, id: "", data: dataOf(number) }));
  const [only] = parts;
  if (only && parts.length === 1) return { ...labels, type, data: only.data };
  return { ...labels, type: fieldOf("multipart/digest"), parts };
}
