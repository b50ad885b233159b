import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folder.ts";
import { MessageSet } from "../store/message-set.ts";
import type { Selection } from "../store/selection.ts";
import type { Criterion } from "./criteria.ts";
import { type ExpressionWord, parseExpression } from "./expression.ts";
import { createJudge } from "./judge.ts";
import { conversationOf, laterCopies } from "./kin.ts";
import type { Scope } from "./scope.ts";

/** Given a folder, gives the function that is told of each match in it as soon as that is found. */
export type Printer = (folder: Folder) => (number: number) => void;

interface SearchOptions {
  reverse?: boolean;
  printer?: Printer;
}

export interface Findings {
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
  { regex = false }: { regex?: boolean } = {},
): Criterion | undefined {
  return parseExpression(mh, given, {
    isRegex: regex,
    conversationOf: (word) => conversationOf(mh, scope, word),
    duplicates: () => laterCopies(mh, scope),
  });
}

export function search(
  mh: Mh,
  { selections, isWide }: Scope,
  criterion: Criterion | undefined,
  { reverse, printer }: SearchOptions = {},
): Findings {
  const judge = createJudge(criterion ?? { kind: "and", terms: [] }, mh.now());
  const inOrder = <T>(items: T[]): T[] => (reverse ? items.toReversed() : items);
  let hasRefused = false;

  const hits = inOrder(selections).map(({ folder, messages }) => {
    const print = printer?.(folder);
    const numbers = inOrder([...messages]).filter((number) => {
      const { isMatch, warning, isRefused = false } = judge(folder.pathOf(number), number);
      if (warning !== undefined) mh.warn(isWide ? `+${folder.name}: ${warning}` : warning);
      if (isMatch) print?.(number);
      hasRefused ||= isRefused;
      return isMatch;
    });
    return { folder, messages: MessageSet.of(numbers) };
  });
  return { hits: inOrder(hits), hasRefused };
}
