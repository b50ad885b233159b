import { basename } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { type Change, changeStore } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import type { Move } from "../journal/plan.ts";

/**
 * Gives each key of `numbers` its value for a number, with its marks. No value may be the number
 * of a message that stays. The moves that it gives are in an order that could be repeated by hand.
 */
export function renumber(
  change: Change,
  folder: Folder,
  numbers: ReadonlyMap<number, number>,
): Readonly<Move>[] {
  const waiting = new Map([...numbers].filter(([from, to]) => from !== to));
  if (waiting.size === 0) return [];
  change.share(folder);
  const renumbered = folder.messages.renumbered(waiting);
  const highest = Math.max(folder.messages.last, renumbered.last);
  folder.sequences.renumber(waiting);
  folder.messages = renumbered;

  const moves: Readonly<Move>[] = [];
  const move = (from: number, to: number): void => {
    moves.push(change.move(folder.pathOf(from), folder.pathOf(to)));
  };
  for (const start of waiting.keys()) {
    const chain = takeChain(waiting, start);
    // A cycle is opened by parking one message under a number, where no crash can hide it.
    const isCycle = chain.at(-1)?.[1] === start;
    const spare = isCycle ? folder.numberAfter(highest) : undefined;
    if (spare) move(start, spare);
    for (const [from, to] of chain.reverse()) move(spare && from === start ? spare : from, to);
  }
  return moves;
}

/** Removes and gives the move of `start`, then of the message in its way, and so on. */
function takeChain(waiting: Map<number, number>, start: number): [number, number][] {
  const chain: [number, number][] = [];
  for (let from = start, to; (to = waiting.get(from)) !== undefined; from = to) {
    chain.push([from, to]);
    waiting.delete(from);
  }
  return chain;
}

/** Closes the gaps in each folder's numbering, as one change. Gives each old number with its new one. */
export function packFolders(mh: Mh, names: readonly string[]): [from: string, to: string][] {
  const moves = changeStore(mh, (change) => {
    change.allowUndo([mh.name, ...names.map((name) => `+${name}`), "-pack"].join(" "));
    return names.flatMap((name) => {
      const folder = change.open(name);
      const numbers = new Map<number, number>();
      let last = 0;
      for (const number of folder.messages) {
        last = folder.numberAfter(last);
        numbers.set(number, last);
      }
      return renumber(change, folder, numbers);
    });
  });
  return moves.map(({ from, to }) => [basename(from), basename(to)]);
}
