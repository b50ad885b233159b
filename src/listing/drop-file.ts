/** The messages of a mail drop, for `scan -file`. They are numbered from 1. */
import { constants } from "node:fs";
import { readHeader } from "../message/header.ts";
import { withInputSource } from "../message/input-source.ts";
import { mailboxMessages } from "../message/mbox.ts";
import { fileSource, type Source } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { maildirFiles } from "../store/maildir.ts";
import { attempt } from "../system/errors.ts";
import { access, stat, withFile } from "../system/files.ts";
import { Input } from "../system/input.ts";
import { type OpenMessage, withOpenMessage } from "./scan-line.ts";
import type { Listable } from "./task.ts";

/** `path` is an mbox, an MMDF file, a Maildir, or `-` for standard input. */
export function withListableFile<T>(
  mh: Mh,
  path: string,
  use: (messages: Listable, numbers: number[]) => T,
): T {
  if (path !== "-") attempt(`unable to stat ${path}`, () => access(path, constants.F_OK));
  if (path !== "-" && stat(path)?.isDirectory()) {
    const files = maildirFiles(path).map((file) => file.path);
    return use(...numbered(path, files, withOpenMessage));
  }

  const list = (mailbox: Source): T => {
    const sources = [...mailboxMessages(mailbox)];
    return use(
      ...numbered(path, sources, (source, read) => read({ source, header: readHeader(source) })),
    );
  };
  if (path === "-") return withInputSource(mh, list);
  return attempt(`unable to open ${path}`, () =>
    withFile(path, "r", (fd) =>
      stat(path)?.isFile() ? list(fileSource(fd)) : withInputSource(mh, list, new Input(fd)),
    ),
  );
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
