import type { Mh } from "../../profile/mh.ts";

/** What the "What now?" loop remembers from one answer to the next. */
export interface Session {
  readonly mh: Mh;
  readonly draft: string;
  /** Where the names of attachments start from. `cd` changes it, and nothing else. */
  directory: string;
  lastEditor: string | undefined;
}

/** Obeys an answer, given what was typed after its verb. It throws an Exit to end the loop. */
export type Verb = (session: Session, rest: string) => unknown;

/** The first argument of our own `send`, before the draft, when the rest were typed at the prompt. */
export const AT_PROMPT = "-whatnow";
