/** Putting the messages of digests into their folder. */
import type { Digest } from "../../message/digest.ts";
import { type Source, withSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { stat } from "../../system/files.ts";
import { type Change, changeStore } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import { MessageSet } from "../sequences/message-set.ts";
import { type Request, selectMessages, setPrevious } from "../sequences/selection.ts";
import { claimNumbers } from "./add.ts";
import { renumber } from "./renumber.ts";

/** What became of one digest. */
export interface Burst {
  /** Its number afterwards. */
  digest: number;
  /** The numbers of the messages that it held. */
  numbers: number[];
  /** The messages that moved up to make room, from it to the next digest. */
  moved: [from: number, to: number][];
}

/** A digest whose pieces are in scratch files. */
interface Staged extends Burst {
  contents: string | undefined;
  paths: string[];
}

interface BurstOptions {
  /** Whether each digest gives way to its table of contents, and its messages follow that. */
  inplace: boolean;
  /** Gives undefined for a message that is to be left alone. */
  split: (source: Source, number: number) => Digest | undefined;
}

/** Bursts all the digests in one change. Each new message has the marks of its digest. */
export function burstDigests(mh: Mh, request: Request, options: BurstOptions): Burst[] {
  return changeStore(mh, (change) => {
    const selection = selectMessages(mh, request, change);
    const { folder, messages } = selection;
    const bursts = [...messages].flatMap(
      (number) => stage(mh, change, folder, number, options) ?? [],
    );
    setPrevious(mh, selection);

    if (options.inplace) renumber(change, folder, makeRoom(folder, bursts));
    else for (const burst of bursts) burst.numbers = claimNumbers(folder, burst.paths.length);
    for (const burst of bursts) fileMessages(change, folder, burst);
    const [firstNew] = bursts[0]?.numbers ?? [];
    if (firstNew) folder.sequences.cur = options.inplace ? messages.first : firstNew;
    return bursts;
  });
}

function stage(
  mh: Mh,
  { staging }: Change,
  folder: Folder,
  number: number,
  { inplace, split }: BurstOptions,
): Staged | undefined {
  const path = folder.pathOf(number);
  return withSource(path, (source) => {
    const digest = split(source, number);
    if (!digest) return undefined;
    const mode = (stat(path)?.mode ?? mh.profile.messageMode) & 0o777;
    const write = (content: Iterable<Uint8Array>): string =>
      staging.write(folder.path, content, mode);
    const contents = inplace ? write(digest.contents) : undefined;
    return { digest: number, numbers: [], moved: [], contents, paths: digest.messages.map(write) };
  });
}

/** Numbers each digest's messages right after it. Gives the new number of all that follows. */
function makeRoom(folder: Folder, bursts: readonly Staged[]): Map<number, number> {
  const byNumber = new Map(bursts.map((burst) => [burst.digest, burst]));
  const numbers = new Map<number, number>();
  let latest: Staged | undefined;
  let shift = 0;
  let last = 0;
  for (const number of folder.messages) {
    last = folder.numberAfter(Math.max(last, number + shift - 1));
    numbers.set(number, last);
    latest?.moved.push([number, last]);

    const burst = byNumber.get(number);
    if (!burst) continue;
    burst.digest = last;
    burst.numbers = burst.paths.map(() => (last = folder.numberAfter(last)));
    shift += burst.paths.length;
    latest = burst;
  }
  return numbers;
}

function fileMessages(change: Change, folder: Folder, burst: Staged): void {
  const { digest, numbers, contents, paths } = burst;
  if (contents !== undefined) {
    change.backUp(folder.pathOf(digest));
    change.move(contents, folder.pathOf(digest));
  }
  const { sequences } = folder;
  const added = MessageSet.of(numbers);
  folder.messages = folder.messages.with(added);
  for (const name of sequences.names) {
    if (name !== sequences.curName && sequences.get(name).has(digest)) sequences.add(name, added);
  }
  paths.forEach((path, index) => change.move(path, folder.pathOf(numbers[index] ?? 0)));
}
