/** What `show -thread` reads. */
import { withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { type Filed, markSeen } from "../reading/taking.ts";
import { identityOf } from "../store/messages/identity.ts";
import { conversationOf } from "./conversation.ts";

/** The conversations of `named`, each message once however many folders have it. All count as seen. */
export function takeUpThread(mh: Mh, named: readonly Filed[], { all = false }): Filed[] {
  const pathOf = ({ folder, number }: Filed): string => folder.pathOf(number);
  const folders = all ? undefined : [...new Set(named.map(({ folder }) => folder))];
  const members = conversationOf(mh, named.map(pathOf), folders);
  markSeen(mh, members);
  if (!all) return members;

  const known = new Set<string>();
  return members.filter((member) => {
    const identity = withSource(pathOf(member), identityOf);
    return !known.has(identity) && known.add(identity);
  });
}
