/** The marks that a message is to have on each side. It does no I/O. */
import type { With } from "./compare.ts";
import { DELETED, SEEN } from "./marks.ts";
import type { Difference, Entry, Mark, Pair, RemoteMessage } from "./model.ts";

/** Each bit as the side that changed it since `base` has it. */
export function merged(base: number, here: number, there: number): number {
  return (here & there) | ((here | there) & ~base);
}

/** Merges the marks of a file and of the server's message. With no entry, a mark on either side holds. */
export function joined(
  { pair, file }: With<"file">,
  remote: RemoteMessage,
  entry: Entry | undefined,
  shared: number,
  flags = file.flags,
  unknown = pair.unknown,
): Omit<Mark, "action"> {
  const base = entry?.flags ?? 0;
  const here = merged(base, (flags & ~unknown) | (base & unknown), remote.flags) & shared;
  const { size = entry?.size, id = entry?.id } = remote;
  const there = stored(pair, here, remote) | (remote.flags & DELETED);
  return { pair, file, remote: { uid: remote.uid, flags: remote.flags, size, id }, here, there };
}

/** The server's flags once it has been told of `marks`, not all of which it may keep. */
export function stored({ writable }: Pair, marks: number, { flags }: RemoteMessage): number {
  return ((marks & writable) | (flags & ~writable)) & ~DELETED;
}

/** nmh's `refile` and `mv` leave a message's marks behind, which is not the same as removing them. */
export function carried(from: Difference | undefined, { file }: With<"file">): number {
  const { pair, entry, parting } = from ?? {};
  if (parting?.isCarried) return file.flags;
  const last = parting?.flags ?? (entry?.flags ?? 0) | (SEEN & ~(pair?.unknown ?? 0));
  return (last & file.flags & SEEN) | ((last | file.flags) & ~SEEN);
}
