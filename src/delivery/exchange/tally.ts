import { withSource } from "../../message/source.ts";
import { identityOf } from "../../store/messages/identity.ts";
import { warningOrThrow } from "../../store/messages/unreadable.ts";

/** The messages that a folder had to begin with. Each stands for one that is not to be added again. */
export class Tally {
  private readonly counts = new Map<string, number>();

  constructor(paths: Iterable<string>, warn: (message: string) => void) {
    for (const path of paths) {
      try {
        const identity = withSource(path, identityOf);
        this.counts.set(identity, (this.counts.get(identity) ?? 0) + 1);
      } catch (error) {
        warn(warningOrThrow(path, error));
      }
    }
  }

  /** Whether the folder has one more of this message. With nothing to match, it is not even read. */
  take(identity: () => string): boolean {
    if (this.counts.size === 0) return false;
    const key = identity();
    const count = this.counts.get(key) ?? 0;
    if (count > 0) this.counts.set(key, count - 1);
    return count > 0;
  }
}
