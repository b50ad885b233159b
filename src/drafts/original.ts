/** The messages that a draft answers, forwards or starts from. */
import { constants } from "node:fs";
import { repairedAddresses } from "../message/address-repair.ts";
import { type Address, parseAddresses } from "../message/address.ts";
import { streamFile } from "../message/chunks.ts";
import { type Header, readHeader } from "../message/header.ts";
import { bufferSource, chunksOf, type Source, withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { isFolderWord } from "../store/folders/names.ts";
import {
  parseRequest,
  rememberSelection,
  type Selection,
  selectMessages,
} from "../store/sequences/selection.ts";
import { attempt, fail } from "../system/errors.ts";
import { access } from "../system/files.ts";
import { fromWorkingDirectory } from "./draft-location.ts";

export interface Originals {
  /** The first message, whose header the form may use. */
  path: string;
  header: Header;
  /** Undefined for a file given with `-file`. */
  selection?: Selection;
  /** For the path of each that is encrypted, its bytes in clear. No named file may hold them. */
  copies?: ReadonlyMap<string, Buffer>;
}

/** The messages that `[+folder] [msgs]` name, by default cur, or else a file. */
export function findOriginals(
  mh: Mh,
  operands: readonly string[],
  file?: string,
  complaint?: string,
): Originals {
  if (file !== undefined && operands.length > 0) fail("can't mix files and folders/msgs");
  if (file !== undefined) return startingAt(fromWorkingDirectory(mh, file), complaint);
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  return { ...startingAt(selection.folder.pathOf(selection.messages.first)), selection };
}

/** The same, where there must be just one. */
export function findOriginal(mh: Mh, operands: readonly string[], file?: string): Originals {
  const originals = findOriginals(mh, checkedForOne(operands), file);
  if ((originals.selection?.messages.size ?? 1) > 1) fail("only one message at a time!");
  return originals;
}

export function checkedForOne(operands: readonly string[]): readonly string[] {
  const lists = operands.filter((word) => !isFolderWord(word));
  return lists.length > 1 ? fail("only one message at a time!") : operands;
}

function startingAt(path: string, complaint = "unable to open"): Originals {
  attempt(`${complaint} ${path}`, () => access(path, constants.R_OK));
  return { path, header: withSource(path, readHeader) };
}

/** The addresses in these fields of a message, without what cannot be read. */
export function addressesIn(header: Header, ...names: string[]): Address[] {
  return names
    .flatMap((name) => header.getAll(name))
    .flatMap((text) => parseAddresses(repairedAddresses(text)))
    .filter(({ error, mailbox }) => error === undefined && mailbox !== "");
}

/** What `read` makes of the one at `path`, in clear if it was decrypted. */
export function streamOriginal(
  { path, copies }: Pick<Originals, "path" | "copies">,
  read: (source: Source) => Iterable<Buffer> = chunksOf,
): Iterable<Buffer> {
  const clear = copies?.get(path);
  return clear ? read(bufferSource(clear)) : streamFile(path, read);
}

/** Makes the first of them the current message. */
export function rememberOriginals(mh: Mh, { selection }: Originals): void {
  if (selection) rememberSelection(mh, selection, { cur: selection.messages.first });
}
