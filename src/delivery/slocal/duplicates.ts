/** The Message-IDs of delivered mail, one a line, each with the date on which it came. */
import { occurrences } from "../../message/byte-search.ts";
import { formatDate, localDate } from "../../message/date.ts";
import { fileSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { describeError, MISSING, tolerating } from "../../system/errors.ts";
import { withFile, writeAll } from "../../system/files.ts";

const LONGEST_DATE = 64;

/** When a message with this id was delivered, if one was. */
export function dateOfDelivery(path: string, id: string): string | undefined {
  const key = Buffer.from(keyOf(id));
  return tolerating(MISSING, () =>
    withFile(path, "r", (fd) => {
      const record = fileSource(fd);
      const [at] = occurrences(record, key.toString("latin1"));
      if (at === undefined) return undefined;
      return record
        .read(at + key.length, LONGEST_DATE)
        .toString()
        .split("\n")[0];
    }),
  );
}

/** One appending write needs no lock. A failure is only a warning, as the mail has been delivered. */
export function recordDelivery(mh: Mh, path: string, id: string): void {
  const entry = Buffer.from(keyOf(id) + formatDate(localDate(mh.now())));
  try {
    withFile(path, "a", (fd) => writeAll(fd, entry));
  } catch (error) {
    mh.warn(describeError(error));
  }
}

function keyOf(id: string): string {
  return `\n${id.replace(/\s+/g, " ")}\t`;
}
