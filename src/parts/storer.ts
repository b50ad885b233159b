/** Storing the parts of messages in files and folders, or through commands. */
import { closeSync, fchmodSync, fstatSync } from "node:fs";
import { PRIVATE } from "../crypto/request.ts";
import { harmless } from "../format/display.ts";
import { spool } from "../message/input-source.ts";
import { nativeContent } from "../message/mime/native.ts";
import { externalPart, type Part, suggestedName } from "../message/mime/part.ts";
import { chunksOf, fileSource } from "../message/source.ts";
import { partHabits } from "../profile/habits/parts.ts";
import type { Mh } from "../profile/mh.ts";
import { ensureFolder } from "../store/folders/create.ts";
import { folderPath } from "../store/folders/names.ts";
import { addMessages } from "../store/messages/add.ts";
import { Staging } from "../store/staging.ts";
import { attempt, describeError, Exit, fail } from "../system/errors.ts";
import { below, writeAll } from "../system/files.ts";
import { runProgram } from "../system/programs.ts";
import { choiceOf, type Content } from "./choice.ts";
import { type Clobber, createFile } from "./clobber.ts";
import {
  createRouter,
  type Destination,
  type DestinationOptions,
  type Router,
} from "./destination.ts";
import { fetchExternal } from "./fetching.ts";
import { eachMessage, type InputOptions, mimeInput, type ParsedMessage } from "./input.ts";
import { reassemble } from "./partials.ts";
import { storeWanted } from "./wanted.ts";

/** A file gets the permissions of its message, but never the one to execute. */
const READ_AND_WRITE = 0o666;

export interface StoringOptions extends DestinationOptions {
  clobber?: Clobber;
  verbose?: boolean;
  part?: string[];
  type?: string[];
  fetch?: boolean;
}

export class Storer {
  /** How many parts were asked for and not stored. */
  failures = 0;
  private readonly route: Router;
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly mh: Mh,
    private readonly options: StoringOptions,
  ) {
    this.route = createRouter(mh, options);
  }

  store(message: ParsedMessage): void {
    storeWanted(message.content, this.options, (content) => this.storePart(message, content));
  }

  /** Gives whether it was stored. */
  private storePart(message: ParsedMessage, content: Content): boolean {
    const { part, number } = content;
    const name = message.name + (number && ` part ${number}`);
    const subject = (kind: Destination["kind"]): string =>
      kind === "command" ? `storing msg ${name}` : `storing message ${name}`;
    const { mh, options } = this;
    const external = externalPart(part);
    if (!external) return this.put(message, content, nativeContent(part), subject);

    const inner = { ...content, part: named(external, part) };
    if (!choiceOf(options).admitsType(inner) && options.fetch) return false;
    return this.counting(() => {
      const fd = fetchExternal(mh, part, options.fetch ?? false);
      if (fd === undefined) return false;
      try {
        return this.put(message, inner, chunksOf(fileSource(fd)), subject);
      } finally {
        closeSync(fd);
      }
    });
  }

  /** Puts `chunks` where `content` belongs, and reports it in a line that starts with `subject`. */
  put(
    message: ParsedMessage,
    content: Content,
    chunks: Iterable<Buffer>,
    subject: (kind: Destination["kind"]) => string,
  ): boolean {
    const { mh, options } = this;
    const destination = this.route(message, content);
    const report = (outcome: string): void => {
      // As in nmh, a command is announced even with -noverbose.
      if (options.verbose === false && destination.kind !== "command") return;
      mh.stdout.flush();
      mh.stderr.line(harmless(`${subject(destination.kind)} ${outcome}`));
      mh.stderr.flush();
    };
    return this.counting(() => {
      if (destination.kind === "output") {
        for (const chunk of chunks) mh.stdout.write(chunk);
        report("to stdout");
      } else if (destination.kind === "folder") {
        const { folder } = destination;
        report(`to folder ${folder} as message ${addToFolder(mh, folder, chunks, message)}`);
      } else if (destination.kind === "command") {
        report(`using command ${destination.shown}`);
        feedCommand(mh, destination, chunks);
      } else {
        const path = this.writeFile(destination, chunks, message);
        if (path === undefined) return this.failed();
        report(`as file ${path}`);
      }
      return true;
    });
  }

  /** Gives the file's path as it is reported, or undefined if it was left alone. */
  private writeFile(
    { directory, path, isSendersName }: Destination & { kind: "file" },
    chunks: Iterable<Buffer>,
    { mode, isPrivate }: ParsedMessage,
  ): string | undefined {
    const { mh, options } = this;
    const clobber = options.clobber ?? (isSendersName ? "auto" : "always");
    const access = isPrivate ? PRIVATE : mode & READ_AND_WRITE;
    const file = createFile(mh, below(directory, path), clobber, access, this.counts);
    if (!file) return undefined;
    // A file that was there before has kept its mode.
    if (isPrivate && fstatSync(file.fd).isFile()) fchmodSync(file.fd, PRIVATE);
    fillFile(file, chunks);
    const here = below(path.startsWith("/") ? mh.cwd : directory, "");
    return file.path.startsWith(here) ? file.path.slice(here.length) : file.path;
  }

  /** An error stops one part, and counts as a failure. */
  private counting(store: () => boolean): boolean {
    try {
      return store();
    } catch (error) {
      if (error instanceof Exit) throw error;
      this.mh.warn(harmless(describeError(error)));
      return this.failed();
    }
  }

  private failed(): false {
    this.failures++;
    return false;
  }
}

/** Unless it has a name of its own, what is fetched goes by the one that it had there. */
function named(external: Part, { contentType }: Part): Part {
  const name = contentType.parameters.get("name");
  if (name === undefined || suggestedName(external) !== undefined) return external;
  const parameters = new Map(external.contentType.parameters).set("name", name);
  return { ...external, contentType: { ...external.contentType, parameters } };
}

function fillFile({ fd, path }: { fd: number; path: string }, chunks: Iterable<Buffer>): void {
  try {
    for (const chunk of chunks) attempt(`error writing to ${path}`, () => writeAll(fd, chunk));
  } finally {
    closeSync(fd);
  }
}

function addToFolder(
  mh: Mh,
  folder: string,
  chunks: Iterable<Buffer>,
  { isPrivate }: ParsedMessage,
): string {
  ensureFolder(mh, folder, true);
  const staging = new Staging();
  try {
    const paths = [
      staging.write(folderPath(mh, folder), chunks, isPrivate ? PRIVATE : mh.profile.messageMode),
    ];
    return addMessages(mh, folder, { staging, paths }).join();
  } finally {
    staging.discard();
  }
}

function feedCommand(
  mh: Mh,
  { argv, directory, text }: Destination & { kind: "command" },
  chunks: Iterable<Buffer>,
): void {
  const stdin = spool(mh, chunks);
  try {
    const status = runProgram(mh, argv, { stdin, cwd: directory });
    if (status !== 0) fail(`${text.trim()} exited ${status}`);
  } finally {
    closeSync(stdin);
  }
}

const HIGHEST_STATUS = 255;

/** Gives the status, which counts what could not be stored. */
export async function storeMessages(
  mh: Mh,
  operands: readonly string[],
  options: InputOptions & StoringOptions & { reassemble?: boolean },
): Promise<number> {
  const input = mimeInput(mh, operands, options);
  const habits = partHabits(mh.dialect);
  // Whoever asks for the attachments does not expect a file of their own among them.
  const { auto = habits.storesByName, fetch = habits.fetches && !options.attachments } = options;
  const storer = new Storer(mh, { ...options, auto, fetch });
  const reassembles = (options.reassemble ?? habits.reassembles) && options.file === undefined;
  const pieces: ParsedMessage[] = [];
  const unread = await eachMessage(mh, input.messages, options, (message) => {
    if (reassembles && message.content.part.type === "message/partial") pieces.push(message);
    else storer.store(message);
  });
  input.remember();
  reassemble(storer, pieces);
  return Math.min(unread + storer.failures, HIGHEST_STATUS);
}
