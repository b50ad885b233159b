/** Adding messages to an mbox or MMDF file. */
import { closeSync, fstatSync, fsyncSync, ftruncateSync } from "node:fs";
import { dirname } from "node:path";
import { missingEnd, packMessage } from "../message/mbox-writer.ts";
import { type MailboxFormat, recognizeMailbox } from "../message/mbox.ts";
import { fileSource, type Source } from "../message/source.ts";
import { deliveryHabits } from "../profile/habits/delivery.ts";
import type { Mh } from "../profile/mh.ts";
import { spoolLocking } from "../profile/transport-settings.ts";
import { attempt, describeError, fail } from "../system/errors.ts";
import { open, writeAll } from "../system/files.ts";
import { holding, type LockedFile, openLocked } from "../system/lock.ts";
import { syncDirectory } from "../system/sync.ts";
import { withProgress } from "../system/terminal/progress.ts";
import type { Folder } from "./folders/folder.ts";
import type { Selection } from "./sequences/selection.ts";

/** Small messages are joined up to this size, to save system calls. */
const WRITE_SIZE = 256 * 1024;

/** Appends to the mailbox at `path`, or prints one if that is `-`. */
export function writeMailbox(
  mh: Mh,
  path: string,
  messages: Iterable<Source>,
  format: MailboxFormat,
): void {
  if (path !== "-") appendToMailbox(mh, path, messages, format);
  else for (const chunk of packMessages(mh, messages, format)) mh.stdout.write(chunk);
}

/** Opens each message in turn. One that cannot be opened is reported and passed over. */
export function* messageSources(
  mh: Mh,
  { folder, messages }: Selection | { folder: Folder; messages: readonly number[] },
  report: (problem: string) => void,
): Generator<Source> {
  for (const number of withProgress(mh, messages)) {
    let fd: number;
    try {
      fd = attempt(`unable to read message ${number}`, () => open(folder.pathOf(number), "r"));
    } catch (error) {
      report(`${describeError(error)}, continuing...`);
      continue;
    }
    try {
      yield fileSource(fd);
    } finally {
      closeSync(fd);
    }
  }
}

/**
 * Appends all of `messages` under the spool lock, or none of them, creating the file if need be.
 * When this returns they are on the disk.
 */
export function appendToMailbox(
  mh: Mh,
  path: string,
  messages: Iterable<Source>,
  format: MailboxFormat,
): void {
  const content = packMessages(mh, messages, format);
  const file = attempt(`unable to open ${path}`, () => openMailbox(mh, path));
  attempt(`error writing to file ${path}`, () =>
    holding(file, (fd) => {
      if (fstatSync(fd).isFile()) appendWhole(fd, path, content, format);
      else for (const chunk of content) writeAll(fd, chunk);
    }),
  );
}

function openMailbox(mh: Mh, path: string): LockedFile {
  const mode = mh.profile.messageMode;
  const fd = open(path, "a", mode);
  // A device or a pipe can be neither locked, synced nor taken back.
  if (!fstatSync(fd).isFile()) return { fd, release: () => closeSync(fd) };
  closeSync(fd);
  return openLocked(mh, path, { method: spoolLocking(mh), intent: "create", mode });
}

/** The bytes of a mailbox that holds `messages`, in pieces that are worth a write each. */
function* packMessages(
  mh: Mh,
  messages: Iterable<Source>,
  format: MailboxFormat,
): Generator<Buffer> {
  const packing = { format, now: mh.now(), gaps: deliveryHabits(mh.dialect).separatorGaps };
  const pending: Buffer[] = [];
  let size = 0;
  for (const message of messages) {
    if (message.size === 0) continue;
    for (const chunk of packMessage(message, packing)) {
      pending.push(chunk);
      size += chunk.length;
      if (size < WRITE_SIZE) continue;
      yield Buffer.concat(pending.splice(0));
      size = 0;
    }
  }
  yield Buffer.concat(pending);
}

function appendWhole(
  fd: number,
  path: string,
  content: Iterable<Buffer>,
  format: MailboxFormat,
): void {
  const mailbox = fileSource(fd);
  const { size } = mailbox;
  const present = recognizeMailbox(mailbox).format;
  if (present && (present === "mmdf") !== (format === "mmdf")) {
    fail(`${path} is in ${present} format, not ${format}`);
  }
  let position = size;
  const write = (chunk: Buffer): void => {
    writeAll(fd, chunk, position);
    position += chunk.length;
  };
  try {
    write(missingEnd(mailbox, format));
    for (const chunk of content) write(chunk);
    fsyncSync(fd);
    if (size === 0) syncDirectory(dirname(path));
  } catch (error) {
    ftruncateSync(fd, size);
    throw error;
  }
}
