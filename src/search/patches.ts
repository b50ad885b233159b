/** The patch series in a conversation, as `git send-email` writes them and `git am` takes them. */
import { decodeOnOneLine } from "../message/header-text.ts";
import { allParts, contentOf } from "../message/mime/part.ts";
import { type Source, withSource } from "../message/source.ts";
import { arrangeThreads, type ThreadFacts, threadFacts } from "../message/threads.ts";
import { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { pathsOf, type Selection } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { conversationOf } from "./conversation.ts";

const DIFF = /^diff --git |^--- .*\r?\n\+\+\+ /m;

interface Patch extends ThreadFacts {
  title: string;
  version: number;
  /** The 2 and the 5 of `[PATCH 2/5]`. Both are 1 for a patch that stands alone. */
  place: number;
  total: number;
}

/**
 * The numbers of the messages to apply, in order, from the conversations of the selection. If the
 * user named no message, they are from that of the current one, or else the folder's only series.
 */
export function patchesOf(mh: Mh, selection: Selection, isNamed: boolean): number[] {
  const { folder } = selection;
  const messages = folder.messages.between(folder.sequences.cur, folder.sequences.cur);
  const current = isNamed || messages.isEmpty ? [] : conversationsOf(mh, { folder, messages });
  const found = (current.length > 0 ? current : conversationsOf(mh, selection)).map(newestIn);
  // A new version is often a conversation of its own.
  found.sort(([a], [b]) => (a && b ? byAge(a, b) : 0));
  const all = [...new Map(found.map((series) => [series[0]?.title, series])).values()];
  if (all.length === 0)
    fail(`there is no patch in ${isNamed ? "that conversation" : `+${folder.name}`}`);
  if (all.length > 1 && !isNamed)
    fail(`+${folder.name} has several patch series: name a message of one`);
  return all.flatMap(checkedNumbers);
}

/** The patches of each conversation that has any. */
function conversationsOf(mh: Mh, selection: Selection): Patch[][] {
  const members = conversationOf(mh, pathsOf(selection), [selection.folder]);
  const facts = new Map(
    members.map(({ folder, number }) => [
      number,
      withSource(folder.pathOf(number), (source) => read(number, source)),
    ]),
  );
  const byRoot = new Map<number, Patch[]>();
  for (const { number, root } of arrangeThreads(facts.values())) {
    const patch = facts.get(number);
    if (!patch || !("title" in patch)) continue;
    if (!byRoot.has(root)) byRoot.set(root, []);
    byRoot.get(root)?.push(patch);
  }
  return [...byRoot.values()];
}

function read(number: number, source: Source): Patch | ThreadFacts {
  const message = new MessageView(source);
  const facts = threadFacts(number, message.header);
  const subject = decodeOnOneLine(message.header.get("Subject") ?? "");
  // Only the tags at the start count, so that no reply is taken, even behind the tag of a list.
  const [, tags = "", title = ""] = /^((?:\s*\[[^\]]*\])*)(.*)/s.exec(subject) ?? [];
  const [, place = 1, total = 1] = /\b(\d{1,4}) ?\/ ?(\d{1,4})\b/.exec(tags) ?? [];
  const version = Number(/(?:\b|PATCH|RFC)v(\d+)\b(?!\.)/i.exec(tags)?.[1] ?? 1);
  const isInSeries = Number(place) >= 1 && Number(place) <= Number(total);
  if (!/PATCH|\bRFC/i.test(tags) || !isInSeries || !hasDiff(message)) return facts;
  return { ...facts, title: title.trim(), version, place: Number(place), total: Number(total) };
}

function hasDiff({ content }: MessageView): boolean {
  return allParts(content).some(
    (part) =>
      part.parts.length === 0 && DIFF.test(Buffer.concat([...contentOf(part)]).toString("latin1")),
  );
}

/** Of a patch that was sent twice, the later one counts. */
function newestIn(conversation: Patch[]): Patch[] {
  const patches = conversation.toSorted(byAge);
  const latest = patches.filter(({ version }) => version === patches.at(-1)?.version);
  // A lone patch among numbered ones is a reader's suggestion.
  const total = latest.findLast((patch) => patch.total > 1)?.total;
  if (total === undefined)
    return [...new Map(latest.map((patch) => [patch.title, patch])).values()];
  const numbered = patches.filter((patch) => patch.total === total);
  // A patch that is sent again in reply to itself replaces only itself.
  const replacesOne = ({ ancestors, place }: Patch): boolean =>
    numbered.some((older) => older.place === place && older.id === ancestors.at(-1));
  const base = numbered.findLast((patch) => !replacesOne(patch))?.version ?? 0;
  const byPlace = new Map(
    numbered.filter(({ version }) => version >= base).map((patch) => [patch.place, patch]),
  );
  return [...byPlace.values()].sort((a, b) => a.place - b.place);
}

/** Part of a series might apply cleanly, and be wrong. */
function checkedNumbers(series: Patch[]): number[] {
  const { total = 0, version, number } = series[0] ?? {};
  const missing = MessageSet.range(1, total).without(
    MessageSet.of(series.map(({ place }) => place)),
  );
  if (!missing.isEmpty) {
    fail(
      `version ${version} of the series of message ${number} lacks patch ${missing.toString()} of ${total}`,
    );
  }
  return series.map((patch) => patch.number);
}

function byAge(a: Patch, b: Patch): number {
  return a.version - b.version || a.clock - b.clock || a.number - b.number;
}
