/** Storing the parts of messages in files and folders, or through commands. */
import { closeSync } from "node:fs";
import { nativeContent } from "../../message/mime/native.ts";
import type { Mh } from "../../profile/mh.ts";
import { addMessages } from "../../store/add.ts";
import { ensureFolder } from "../../store/create.ts";
import { folderPath } from "../../store/folder-names.ts";
import { Staging } from "../../store/staging.ts";
import { attempt, describeError, Exit, fail } from "../../system/errors.ts";
import { below, writeAll } from "../../system/files.ts";
import { runProgram } from "../../system/programs.ts";
import { harmless } from "../display.ts";
import type { Content } from "../viewer/choice.ts";
import { type Clobber, createFile } from "./clobber.ts";
import {
  createRouter,
  type Destination,
  type DestinationOptions,
  type Router,
} from "./destination.ts";
import { type ParsedMessage, spool } from "./input.ts";

interface StoringOptions extends DestinationOptions {
  clobber?: Clobber;
  verbose?: boolean;
}

export class Storer {
  /** How many parts were asked for and not stored. */
  failures = 0;
  private readonly route: Router;

  constructor(
    private readonly mh: Mh,
    private readonly options: StoringOptions,
  ) {
    this.route = createRouter(mh, options);
  }

  /** Stores each part, but only the best of alternatives. Gives whether anything was stored. */
  store(message: ParsedMessage, content = message.content): boolean {
    const { part, parts, number } = content;
    if (part.parts.length > 0) {
      const store = (inner: Content): boolean => this.store(message, inner);
      return part.type === "multipart/alternative"
        ? parts.some(store)
        : parts.map(store).includes(true);
    }
    const name = message.name + (number && ` part ${number}`);
    if (part.type === "message/external-body") {
      const where = Array.from(part.contentType.parameters, ([key, value]) => `${key}="${value}"`);
      this.mh.warn(
        harmless(`message ${name} is stored elsewhere, and is not fetched: ${where.join(" ")}`),
      );
      return false;
    }
    return this.put(message, content, nativeContent(part), (kind) =>
      kind === "command" ? `storing msg ${name}` : `storing message ${name}`,
    );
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
    try {
      if (destination.kind === "output") {
        for (const chunk of chunks) mh.stdout.write(chunk);
        report("to stdout");
      } else if (destination.kind === "folder") {
        const { folder } = destination;
        report(`to folder ${folder} as message ${addToFolder(mh, folder, chunks)}`);
      } else if (destination.kind === "command") {
        report(`using command (cd ${destination.directory}; ${destination.shown})`);
        feedCommand(mh, destination, chunks);
      } else {
        const clobber = options.clobber ?? (destination.isSendersName ? "auto" : "always");
        const file = createFile(mh, destination.path, clobber, message.mode & 0o666);
        if (!file) return this.failed();
        fillFile(file, chunks);
        const here = below(mh.cwd, "");
        report(`as file ${file.path.slice(file.path.startsWith(here) ? here.length : 0)}`);
      }
      return true;
    } catch (error) {
      if (error instanceof Exit) throw error;
      mh.warn(harmless(describeError(error)));
      return this.failed();
    }
  }

  private failed(): false {
    this.failures++;
    return false;
  }
}

function fillFile({ fd, path }: { fd: number; path: string }, chunks: Iterable<Buffer>): void {
  try {
    for (const chunk of chunks) attempt(`error writing to ${path}`, () => writeAll(fd, chunk));
  } finally {
    closeSync(fd);
  }
}

function addToFolder(mh: Mh, folder: string, chunks: Iterable<Buffer>): string {
  ensureFolder(mh, folder, true);
  const staging = new Staging();
  try {
    const paths = [staging.write(folderPath(mh, folder), chunks, mh.profile.messageMode)];
    return addMessages(mh, folder, { staging, paths }).join();
  } finally {
    staging.discard();
  }
}

function feedCommand(
  mh: Mh,
  { argv, directory, shown }: Destination & { kind: "command" },
  chunks: Iterable<Buffer>,
): void {
  const stdin = spool(mh, chunks);
  try {
    const status = runProgram(mh, argv, { stdin, cwd: directory });
    if (status !== 0) fail(`${shown.trim()} exited ${status}`);
  } finally {
    closeSync(stdin);
  }
}
