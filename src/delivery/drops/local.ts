/** Mail drops on this machine: a mailbox file, a stream, or a Maildir. */
import { constants, fsyncSync, ftruncateSync } from "node:fs";
import { sliceOf } from "../../message/byte-search.ts";
import { withInputSource } from "../../message/input-source.ts";
import {
  hasStraySeparator,
  mailboxMessages,
  recognizeMailbox,
  unquoted,
} from "../../message/mbox.ts";
import { chunksOf, fileSource, type Source } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { spoolLocking } from "../../profile/transport-settings.ts";
import { attempt } from "../../system/errors.ts";
import { access, allows, stat, withFile } from "../../system/files.ts";
import { Input } from "../../system/input.ts";
import { holding, openLocked } from "../../system/lock.ts";
import type { Arrivals, Drop, DropOptions } from "./arrivals.ts";
import { maildirDrop } from "./maildir.ts";

/** The drop at `path`, which may be `-` for standard input. Undefined if it plainly has no mail. */
export function localDrop(mh: Mh, path: string, options: DropOptions): Drop | undefined {
  const takeStream = (arrivals: Arrivals, input: Input): void =>
    withInputSource(mh, (source) => take(source, arrivals, options), input);
  if (path === "-") return { deliver: (arrivals) => takeStream(arrivals, mh.stdin) };

  const reading = <T>(action: () => T): T => attempt(`unable to read ${path}`, action);
  const stats = reading(() => stat(path));
  if (stats?.isDirectory()) return maildirDrop(mh, path, options);
  if (stats?.isFIFO()) {
    const deliver = (arrivals: Arrivals): void =>
      reading(() => withFile(path, "r", (fd) => takeStream(arrivals, new Input(fd))));
    return { deliver };
  }
  if (!stats?.size) return undefined;
  reading(() => access(path, constants.R_OK));
  const truncate = options.truncate && allows(path, constants.W_OK);
  return {
    remark: truncate ? undefined : `${path} not zero'd`,
    deliver: (arrivals) => reading(() => takeFile(mh, path, arrivals, { ...options, truncate })),
  };
}

function takeFile(mh: Mh, path: string, arrivals: Arrivals, options: DropOptions): void {
  const intent = options.truncate ? "write" : "read";
  const file = openLocked(mh, path, { method: spoolLocking(mh), intent });
  if (!file) return;
  holding(file, (fd) => {
    let taken = 0;
    // A deliverer that takes another kind of lock, or none, may append while we work.
    for (let rest = after(fd, 0); rest.size !== 0; rest = after(fd, taken)) {
      if (taken > 0 && (rest.size < 0 || !recognizeMailbox(rest).format)) {
        arrivals.skip(`${path} not zero'd: another program changed it without its lock`);
        return;
      }
      take(rest, arrivals, options);
      taken += rest.size;
      if (!options.truncate) return;
    }
    if (taken === 0) return;
    attempt(`error zero'ing ${path}`, () => {
      ftruncateSync(fd, 0);
      fsyncSync(fd);
    });
  });
}

/** The file as it is now, from `offset` on. */
function after(fd: number, offset: number): Source {
  const file = fileSource(fd);
  return sliceOf(file, offset, file.size);
}

function take(mailbox: Source, arrivals: Arrivals, { mboxrd = false }: DropOptions): void {
  const { format } = recognizeMailbox(mailbox);
  if (!format && hasStraySeparator(mailbox)) {
    arrivals.warn('the mailbox does not start with a "From " line, so it is taken as one message');
  }
  const isQuoted = mboxrd && format === "mbox";
  const progress = arrivals.expect(mailbox.size);
  for (const message of mailboxMessages(mailbox, { mboxrd })) {
    arrivals.add(isQuoted ? unquoted(message) : chunksOf(message));
    progress.advance(message.size);
  }
  arrivals.commit();
}
