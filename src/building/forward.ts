import type { Data } from "../message/mime/editable.ts";
import { folderNamed, folderPath, isFolderWord } from "../store/folders/names.ts";
import { parseRequest, selectMessages } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { isDirectory } from "../system/files.ts";
import { words } from "../system/text.ts";
import type { Build } from "./build.ts";
import { type Content, fieldOf, fileData, type Labels } from "./content.ts";
import { checkEnclosed } from "./enclosed-identities.ts";

/** The content for `[+folder] [msgs]`: one message as itself, several as a digest. */
export function forwardedMessages(
  { mh, inClear, header }: Build,
  labels: Labels,
  text: string,
): Content {
  const operands = operandsIn(text);
  const [word, another] = operands.filter(isFolderWord);
  if (another !== undefined) fail("only one folder per #forw directive");
  const name = word && folderNamed(mh, word);
  if (name && !isDirectory(folderPath(mh, name))) fail(`unable to read folder ${name}`);
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  if (header) checkEnclosed(header, selection);
  const { folder, messages } = selection;
  const dataOf = (number: number): Data => {
    const clear = inClear?.(folder.pathOf(number));
    return clear
      ? () => [clear]
      : fileData(folder.pathOf(number), `unable to read message ${number}`);
  };

  const type = fieldOf("message/rfc822");
  const parts = Array.from(messages, (number) => ({ type, id: "", data: dataOf(number) }));
  const [only] = parts;
  if (only && parts.length === 1) return { ...labels, type, data: only.data };
  return { ...labels, type: fieldOf("multipart/digest"), parts };
}

/** `forw` and `repl` write a folder's whole path and then numbers, and that path may hold spaces. */
function operandsIn(text: string): string[] {
  const all = text.split(" ");
  const numbersStart = all.findLastIndex((word) => !/^\d+$/.test(word)) + 1;
  const folder = all.slice(0, numbersStart).join(" ");
  const isPath = folder.startsWith("+/") && isDirectory(folder.slice(1));
  return isPath ? [folder, ...all.slice(numbersStart)] : words(text);
}
