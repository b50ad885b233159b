import type { Mh } from "../../profile/mh.ts";
import type { Folder } from "../../store/folders/folder.ts";
import { MessageSet } from "../../store/sequences/message-set.ts";
import type { Selection } from "../../store/sequences/selection.ts";
import { type Narrower, narrowerFor } from "./narrowing.ts";
import type { Need } from "./needs.ts";

export interface Message {
  folder: Folder;
  number: number;
}

/** For a search in which what is found says what to look for next. */
export class Rounds {
  private readonly narrow: Narrower;
  private readonly left: Map<Folder, MessageSet>;

  constructor(mh: Mh, selections: readonly Selection[], usesIndex = true) {
    this.narrow = usesIndex ? narrowerFor(mh, selections) : () => selections;
    this.left = new Map(selections.map(({ folder, messages }) => [folder, messages]));
  }

  /** Without an index, it is after the first round. */
  get isOver(): boolean {
    return [...this.left.values()].every(({ isEmpty }) => isEmpty);
  }

  /** The messages that may meet the need, but for those of earlier rounds. */
  next(need: Need): Message[] {
    return this.narrow(need).flatMap(({ folder, messages }) => {
      const left = this.left.get(folder) ?? MessageSet.EMPTY;
      this.left.set(folder, left.without(messages));
      return Array.from(left.within(messages), (number) => ({ folder, number }));
    });
  }
}
