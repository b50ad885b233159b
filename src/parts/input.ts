/** The `[+folder] [msgs]` or `-file` of the MIME commands. */
import { closeSync, fstatSync } from "node:fs";
import type { Seal } from "../crypto/seals.ts";
import { holdsWrapping } from "../crypto/wrapping.ts";
import { harmless } from "../format/display.ts";
import { spool } from "../message/input-source.ts";
import type { Part } from "../message/mime/part.ts";
import { fileSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { partHabits } from "../profile/habits/parts.ts";
import type { Mh } from "../profile/mh.ts";
import { splitOperands } from "../store/folders/names.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { attempt, describeError, Exit, fail } from "../system/errors.ts";
import { below, isDirectory, open } from "../system/files.ts";
import { withProgress } from "../system/terminal/progress.ts";
import { choiceOf, type Content, numbered } from "./choice.ts";

export interface InputOptions {
  file?: string;
  part?: string[];
  type?: string[];
  prefer?: string[];
  changecur?: boolean;
  decrypt?: boolean;
  outfile?: string;
  attachments?: boolean;
}

export interface InputMessage {
  /** Its number, or the path of a `-file`. */
  name: string;
  folder?: string;
  open(): number;
}

interface Input {
  messages: InputMessage[];
  /** Sets the current folder and message. */
  remember(): void;
}

export function mimeInput(mh: Mh, operands: readonly string[], options: InputOptions): Input {
  if (options.file !== undefined) {
    const message = fileMessage(mh, fileInstead(mh, operands, options.file));
    return { messages: [message], remember: () => undefined };
  }
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const { folder, messages } = selection;
  const cur = options.changecur === false ? undefined : messages.last;
  return {
    messages: Array.from(messages, (number) => ({
      name: String(number),
      folder: folder.name,
      open: () => open(folder.pathOf(number), "r"),
    })),
    remember: () => rememberSelection(mh, selection, { cur }),
  };
}

/** The full path of a `-file`, or `-`. It takes the place of any messages. */
export function fileInstead(mh: Mh, operands: readonly string[], file: string): string {
  if (splitOperands(mh, operands).rest.length > 0) {
    fail("cannot specify msg and file at same time!");
  }
  if (file === "-") return file;
  const path = below(mh.cwd, file);
  return isDirectory(path) ? fail(`${path} is a directory`) : path;
}

export function openMessage(mh: Mh, path: string): number {
  return attempt(`${partHabits(mh.dialect).missingFile} ${path}`, () => open(path, "r"));
}

function fileMessage(mh: Mh, path: string): InputMessage {
  if (path === "-") return { name: "stdin", open: () => spool(mh, mh.stdin.chunks()) };
  // It is opened now, so that no heading is printed for a file that is missing.
  const fd = openMessage(mh, path);
  return { name: path, open: () => fd };
}

export interface ParsedMessage extends InputMessage {
  /** Its parts, without those that `-part` and `-type` rule out. */
  content: Content;
  mode: number;
  /** Whether it was decrypted, so that what is stored of it is for the user alone. */
  isPrivate?: boolean;
}

/** Gives `use` each message in turn, going on after one that fails. Gives the number that did. */
export async function eachMessage(
  mh: Mh,
  messages: readonly InputMessage[],
  options: InputOptions,
  use: (message: ParsedMessage) => void,
): Promise<number> {
  const choice = choiceOf(options);
  const isChosen = (inner: Content): boolean =>
    (choice.admitsType(inner) && (inner.parts.length > 0 || choice.admitsPart(inner))) ||
    holdsChosen(inner);
  const holdsChosen = ({ unwrapped = [] }: Content): boolean => unwrapped.some(isChosen);
  const narrowed = (content: Content): Content => ({
    ...content,
    parts: content.parts.filter(isChosen).map(narrowed),
    unwrapped: content.unwrapped?.filter(isChosen).map(narrowed),
  });

  let failures = 0;
  for (const message of withProgress(mh, messages, { prints: true })) {
    let fd: number | undefined;
    try {
      fd = message.open();
      const view = new MessageView(fileSource(fd));
      const seals = await sealsOpened(mh, view.content, message.name, options);
      const isShut = ({ decryption = "decrypted" }: Seal): boolean => decryption !== "decrypted";
      // The wrapper can still be listed and stored, so only who asked for more has failed.
      if ((options.decrypt || options.part?.length || options.attachments) && seals.some(isShut))
        failures++;
      const content = numbered(view.content, options.prefer);
      if (content.part.type.startsWith("multipart/") && content.parts.length === 0) {
        mh.warn(`bogus multipart content in message ${message.name}`);
      }
      if (!choice.admitsType(content) && !holdsChosen(content)) continue;
      use({
        ...message,
        content: narrowed(content),
        mode: fstatSync(fd).mode,
        isPrivate: seals.some(({ decryption }) => decryption === "decrypted"),
      });
    } catch (error) {
      if (error instanceof Exit) throw error;
      mh.warn(harmless(`message ${message.name}: ${describeError(error)}`));
      failures++;
    } finally {
      if (fd !== undefined) closeSync(fd);
    }
  }
  return failures;
}

async function sealsOpened(
  mh: Mh,
  tree: Part,
  name: string,
  options: InputOptions,
): Promise<Seal[]> {
  if (options.decrypt === false || !holdsWrapping(tree)) return [];
  const { openProtected } = await import("./protected.ts");
  return openProtected(mh, numbered(tree, options.prefer), name, options);
}
