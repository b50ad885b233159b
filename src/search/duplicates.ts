import { readHeader } from "../message/header.ts";
import type { Mh } from "../profile/mh.ts";
import { digestOfBody, nameOf } from "../store/messages/identity.ts";
import { pathsOf } from "../store/sequences/selection.ts";
import { readOrWarn } from "./candidate.ts";
import type { Scope } from "./scope.ts";

/**
 * The paths of the selected messages that repeat an earlier one. An id alone proves nothing, for
 * senders reuse them and the result may well be handed to `rmm`: the bodies must agree too.
 */
export function laterCopies(mh: Mh, { selections }: Scope): Set<string> {
  const alike = new Map<string, string[]>();
  for (const path of selections.flatMap(pathsOf)) {
    const key = readOrWarn(mh, path, (source) => nameOf(readHeader(source)));
    if (key === undefined) continue;
    const group = alike.get(key);
    if (group) group.push(path);
    else alike.set(key, [path]);
  }

  const copies = new Set<string>();
  for (const paths of alike.values()) {
    if (paths.length === 1) continue;
    const bodies = new Set<string>();
    for (const path of paths) {
      const digest = readOrWarn(mh, path, digestOfBody);
      if (digest === undefined) continue;
      if (bodies.has(digest)) copies.add(path);
      bodies.add(digest);
    }
  }
  return copies;
}
