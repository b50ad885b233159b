import { harmless } from "../../format/display.ts";
import { type Mh, warnOnce } from "../../profile/mh.ts";
import {
  describeError,
  errorCode,
  explained,
  FORBIDDEN,
  hasCode,
  MhError,
  MISSING,
} from "../../system/errors.ts";

/** Reasons that lie in one file or one name. Others, such as a full disk, would meet the next too. */
const LOCAL = [...MISSING, ...FORBIDDEN, "ELOOP", "ENAMETOOLONG"];

/** What an import or an export has done. */
export class Outcome {
  /** How many messages went into, or came from, each folder. */
  readonly counts = new Map<string, number>();
  /** How many were there already, and how many were left out because they are marked as deleted. */
  present = 0;
  deleted = 0;
  isIncomplete = false;

  constructor(private readonly mh: Mh) {}

  count(folder: string, messages: number): void {
    if (messages > 0) this.counts.set(folder, (this.counts.get(folder) ?? 0) + messages);
  }

  /** If `work` fails for a reason of its own, says so, and lets the rest go on. */
  guarded(what: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      const isPastLimit = error instanceof MhError && errorCode(error) === undefined;
      if (!isPastLimit && !hasCode(error, LOCAL)) throw error;
      const reason = describeError(explained(`unable to read ${what}`, error));
      warnOnce(this.mh, harmless(`${isPastLimit ? `${what}: ` : ""}${reason}, continuing...`));
      this.isIncomplete = true;
    }
  }
}
