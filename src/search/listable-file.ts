/** The messages of a mail drop, for `scan -file`. They are numbered from 1. */
import { closeSync, constants } from "node:fs";
import { type OpenMessage, withOpenMessage } from "../format/scan-line.ts";
import { readHeader } from "../message/header.ts";
import { mailboxMessages } from "../message/mbox.ts";
import { fileSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt } from "../system/errors.ts";
import { access, below, open, readDirectory, stat, withFile, writeAll } from "../system/files.ts";
import { Input } from "../system/input.ts";
import { openAnonymousFile } from "../system/temporary.ts";
import type { Listable } from "./listing-task.ts";

/** `path` is an mbox, an MMDF file, a Maildir, or `-` for standard input. */
export function withListableFile<T>(
  mh: Mh,
  path: string,
  use: (messages: Listable, numbers: number[]) => T,
): T {
  if (path !== "-") attempt(`unable to stat ${path}`, () => access(path, constants.F_OK));
  if (path !== "-" && stat(path)?.isDirectory()) {
    return use(...numbered(path, maildirFiles(path), withOpenMessage));
  }

  const fd = attempt(`unable to open ${path}`, () => openSeekable(mh, path));
  try {
    const sources = [...mailboxMessages(fileSource(fd))];
    return use(
      ...numbered(path, sources, (source, read) => read({ source, header: readHeader(source) })),
    );
  } finally {
    closeSync(fd);
  }
}

/** The oldest first. */
function maildirFiles(path: string): string[] {
  return ["new", "cur"]
    .map((name) => below(path, name))
    .flatMap((directory) =>
      attempt(`unable to open ${directory}`, () => readDirectory(directory))
        .filter(({ name }) => !name.startsWith("."))
        .map(({ name }) => below(directory, name)),
    )
    .map((file) => ({ file, time: stat(file)?.mtimeMs ?? 0 }))
    .sort((a, b) => a.time - b.time)
    .map(({ file }) => file);
}

function numbered<Item>(
  place: string,
  items: readonly Item[],
  openItem: <T>(item: Item, use: (message: OpenMessage) => T) => T | undefined,
): [messages: Listable, numbers: number[]] {
  const messages: Listable = {
    place,
    open(number, use) {
      const item = items[number - 1];
      return item === undefined ? undefined : openItem(item, use);
    },
  };
  return [messages, items.map((_, index) => index + 1)];
}

function openSeekable(mh: Mh, path: string): number {
  if (path === "-") return copyOf(mh, mh.stdin);
  if (stat(path)?.isFile()) return open(path, "r");
  return withFile(path, "r", (pipe) => copyOf(mh, new Input(pipe)));
}

function copyOf(mh: Mh, input: Input): number {
  const fd = openAnonymousFile(mh);
  for (const chunk of input.chunks()) writeAll(fd, chunk);
  return fd;
}
