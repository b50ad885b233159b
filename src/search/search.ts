import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { runTask } from "../store/tasks.ts";
import { threadIn } from "./conversation.ts";
import type { Criterion } from "./criteria.ts";
import { laterCopies } from "./duplicates.ts";
import { type ExpressionWord, parseExpression } from "./expression.ts";
import { narrowerFor } from "./index/narrowing.ts";
import { needOf } from "./index/needs.ts";
import type { Scope } from "./scope.ts";
import { type PlacedVerdict, searchTask } from "./task.ts";

/** Given a folder, gives the function that is told of each match in it as soon as that is found. */
export type Printer = (folder: Folder) => (number: number) => void;

interface SearchOptions {
  reverse?: boolean;
  printer?: Printer;
  /** Whether an index may be asked, as by default. */
  index?: boolean;
}

interface Findings {
  /** The matches in each selection of the scope, in the same order. There may be none. */
  hits: Selection[];
  /** Whether some message was past a limit, and so was not searched. */
  hasRefused: boolean;
}

/** What a command's switches ask for. Undefined stands for every message. */
export function criterionFor(
  mh: Mh,
  scope: Scope,
  given: readonly Partial<ExpressionWord>[],
  { regex = false, raw, index }: { regex?: boolean; raw?: boolean; index?: boolean } = {},
): Criterion | undefined {
  return parseExpression(mh, given, {
    isRegex: regex,
    isRaw: raw,
    conversationOf: (word) => threadIn(mh, scope, word, index),
    duplicates: () => laterCopies(mh, scope),
  });
}

export function search(
  mh: Mh,
  { selections, isWide }: Scope,
  criterion: Criterion | undefined,
  { reverse, printer, index = true }: SearchOptions = {},
): Findings {
  const candidates =
    criterion && index && !mh.inClear ? narrowerFor(mh, selections)(needOf(criterion)) : selections;
  const inOrder = <T>(items: readonly T[]): T[] => (reverse ? items.toReversed() : [...items]);
  const stops = inOrder(candidates).map(({ folder, messages }) => ({
    folder,
    numbers: reverse ? messages.toArray().reverse() : messages.toArray(),
    print: printer?.(folder),
    found: [] as number[],
  }));
  let hasRefused = false;

  for (const verdict of verdicts(mh, stops, criterion, printer !== undefined)) {
    const { stop: at, number, isMatch, warning, isRefused = false } = verdict;
    const stop = stops[at];
    if (!stop) continue;
    if (warning !== undefined) mh.warn(isWide ? `+${stop.folder.name}: ${warning}` : warning);
    hasRefused ||= isRefused;
    if (!isMatch) continue;
    stop.found.push(number);
    stop.print?.(number);
  }
  const hits = stops.map(({ folder, found }) => ({ folder, messages: MessageSet.of(found) }));
  return { hits: inOrder(hits), hasRefused };
}

function* verdicts(
  mh: Mh,
  stops: readonly { folder: Folder; numbers: Float64Array }[],
  criterion: Criterion | undefined,
  prints: boolean,
): Generator<PlacedVerdict> {
  if (!criterion) {
    for (const [stop, { numbers }] of stops.entries()) {
      for (const number of numbers) yield { stop, number, isMatch: true };
    }
    return;
  }
  const route = stops.map(({ folder, numbers }) => ({ directory: folder.path, numbers }));
  const total = route.reduce((sum, { numbers }) => sum + numbers.length, 0);
  const positions = {
    messages: MessageSet.range(1, total),
    directory: route[0]?.directory ?? mh.root,
    prints,
  };
  for (const batch of runTask(mh, searchTask, { criterion, route }, positions)) yield* batch;
}
