/** Messages that others may use in a way that Msg-Protect does not allow. */
import type { Mh } from "../../profile/mh.ts";
import type { MessageSet } from "../../store/sequences/message-set.ts";
import { below, chmod, lstat } from "../../system/files.ts";
import type { Finding } from "./finding.ts";

/** Looking at each of a million messages takes many seconds, so a large store is sampled. */
const SAMPLE_OF_STORE = 20_000;
const SMALLEST_SAMPLE = 5;
const GROUP_AND_OTHERS = 0o077;

interface Folder {
  name: string;
  path: string;
  messages: MessageSet;
}

/** `folderCount` is the number of folders that share the sample. Mending looks at every message. */
export function examineModes(
  mh: Mh,
  { name, path, messages }: Folder,
  folderCount: number,
): Finding[] {
  const { messageMode } = mh.profile;
  const excess = GROUP_AND_OTHERS & ~messageMode;
  const looseMode = (number: number): number | undefined => {
    // What a symbolic link leads to is not the store's.
    const stats = lstat(below(path, String(number)));
    return stats?.isFile() && stats.mode & excess ? stats.mode & 0o7777 : undefined;
  };
  const size = Math.max(Math.floor(SAMPLE_OF_STORE / folderCount), SMALLEST_SAMPLE);
  const example = spread(messages.toArray(), size).find(
    (number) => looseMode(number) !== undefined,
  );
  if (example === undefined) return [];

  const mend = (): void => {
    for (const number of messages) {
      const mode = looseMode(number);
      if (mode !== undefined) chmod(below(path, String(number)), mode & ~excess);
    }
  };
  const limit = `Msg-Protect (${messageMode.toString(8)})`;
  const problem = `loose permissions: +${name} has messages more open than ${limit}, such as ${example}`;
  return [{ problem, mend }];
}

/** At most `size` of the numbers, evenly spaced, with the first and the last among them. */
function spread(numbers: Float64Array, size: number): Float64Array {
  if (numbers.length <= size) return numbers;
  const step = (numbers.length - 1) / (size - 1);
  return Float64Array.from({ length: size }, (_, index) => numbers[Math.round(index * step)] ?? 0);
}
