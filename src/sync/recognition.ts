/** Finding out, with as little fetching as is safe, which new messages are ones that we know. */
import { readHeader } from "../message/header.ts";
import type { Source } from "../message/source.ts";
import { headerDigest, identityOf, KEY_FIELDS, labelOf } from "../store/messages/identity.ts";
import { groupBy } from "../system/grouping.ts";
import { Progress } from "../system/terminal/progress.ts";
import { textOf, type Value } from "../transport/imap/syntax.ts";
import { isGoneThere, isNewHere, isNewThere } from "./compare.ts";
import { messageIdOf } from "./local.ts";
import { DELETED } from "./marks.ts";
import type { Difference, Known, RemoteMessage } from "./model.ts";
import type { Run } from "./run.ts";

const HEADER = `RFC822.SIZE BODY.PEEK[HEADER.FIELDS (${KEY_FIELDS.join(" ").toUpperCase()})]`;

type Stranger = Difference & { remote: RemoteMessage; label?: string; messageId?: string };

/** Gives a `key` to each new message of the server that has moved there, or that a new file is too. */
export async function recognise(run: Run, differences: readonly Difference[]): Promise<void> {
  const files = differences.filter(isNewHere);
  const gone = differences.filter((each) => isGoneThere(each) && !isNewHere(each) && each.file);
  // We may have been cut off after sending it or, without MOVE, after its COPY to the trash.
  const removed = differences.filter(
    ({ file, entry }) => entry && !file && (entry.uid < 0 || !run.session.has("MOVE")),
  );
  const byLabel = groupBy([...files, ...gone, ...removed], ({ entry, file }) =>
    labelOf((entry ?? file)?.key ?? ""),
  );
  const strangers: Stranger[] = byLabel.size > 0 ? differences.filter(isNewThere) : [];
  const messageIds = new Set(files.map(({ file }) => file.messageId));

  await fetchEach(run, strangers, HEADER, (stranger, source, attributes) => {
    const header = readHeader(source);
    const [label, messageId] = [headerDigest(header), messageIdOf(header)];
    if (byLabel.has(label)) stranger.label = label;
    if (messageIds.has(messageId)) stranger.messageId = messageId;
    stranger.remote.size = Number(textOf(attributes.get("RFC822.SIZE")));
  });

  // The same key fields and the same size are enough for a move, where no other message has them.
  const doubtful = strangers.filter(({ label, messageId }) => !label && messageId);
  for (const [label, alike] of groupBy(strangers, ({ label }) => label ?? "")) {
    const [candidate, another] = byLabel.get(label) ?? [];
    const { entry, file } = candidate ?? {};
    const isOnly = !another && alike.length === 1 && file && entry && entry.uid > 0;
    for (const stranger of candidate ? alike : []) {
      const { remote } = stranger;
      if (isOnly && (entry.id ? entry.id === remote.id : entry.size === remote.size))
        remote.key = entry.key;
      else doubtful.push(stranger);
    }
  }
  await fetchEach(run, doubtful, "BODY.PEEK[]", ({ remote }, source) => {
    Object.assign(remote, { key: identityOf(source), isProven: true });
  });
  matchRewritten(files, doubtful);
}

/** A server may alter what it is given, and a provider files its own version of what was sent. */
function matchRewritten(files: readonly Difference[], strangers: readonly Stranger[]): void {
  const keys = new Set([...files.map(({ file }) => file?.key)]);
  const matched = new Set(strangers.map(({ remote }) => remote.key));
  const awaited = groupBy(
    files.filter(
      ({ pair, entry, file }) => (entry ?? pair.role === "sent") && !matched.has(file?.key),
    ),
    ({ pair, file }) => `${pair.id} ${file?.messageId ?? ""}`,
  );
  for (const { pair, remote, messageId } of strangers) {
    if (!messageId || keys.has(remote.key)) continue;
    const file = awaited.get(`${pair.id} ${messageId}`)?.shift()?.file;
    if (file) Object.assign(remote, { key: file.key, isProven: false });
  }
}

/** If a mailbox will not answer, nothing is done in it: any of its messages might be doubled. */
async function fetchEach(
  run: Run,
  strangers: readonly Stranger[],
  items: string,
  use: (stranger: Stranger, source: Source, attributes: Map<string, Value>) => void,
): Promise<void> {
  const progress = new Progress(run.mh, { total: strangers.length });
  for (const [pair, own] of groupBy(strangers, ({ pair }) => pair)) {
    const waiting = new Map(own.map((stranger) => [stranger.remote.uid, stranger]));
    await run.fetch(pair, waiting.keys(), items, {
      onMessage(uid, source, attributes) {
        const stranger = waiting.get(uid);
        if (stranger) use(stranger, source, attributes);
        progress.advance();
      },
      onRefusal: () => (pair.isInDoubt = true),
    });
  }
  await run.session.settle();
}

/** The messages that both sides have, of which a new one may be a copy: by identity and by Gmail's name. */
export function findKnown(run: Run, differences: readonly Difference[]): Map<string, Known> {
  const hasLabels = run.session.has("X-GM-EXT-1");
  const wanted = new Set<string | undefined>();
  for (const difference of differences) {
    const { entry, file, remote } = difference;
    if (isNewHere(difference)) wanted.add(file?.key);
    else if (hasLabels && !file) wanted.add(entry?.key ?? remote?.id);
  }
  const known = new Map<string, Known>();
  if (wanted.size === 0) return known;

  const leaving = differences.filter((each) => each.entry && (!each.file || isGoneThere(each)));
  const isLeaving = new Set(leaving.map(({ pair, entry }) => `${pair.id} ${entry?.uid ?? ""}`));
  for (const pair of run.pairs.filter(({ isUnreadable }) => !isUnreadable)) {
    for (const entry of run.ledger(pair).read().entries) {
      for (const name of [entry.key, entry.id]) {
        if (!name || !wanted.has(name) || entry.uid < 0) continue;
        if (isLeaving.has(`${pair.id} ${entry.uid}`) || entry.flags & DELETED) continue;
        if (pair.role !== "trash" || !known.has(name)) known.set(name, { pair, entry });
      }
    }
  }
  return known;
}
