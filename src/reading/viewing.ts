import type { OpenedMessage } from "../crypto/opening.ts";
import type { Opened } from "../crypto/view.ts";
import type { Write } from "../format/mhl/screen.ts";
import type { Links } from "../message/links.ts";
import type { Source } from "../message/source.ts";
import type { Choice, Content } from "../parts/choice.ts";
import type { Mh } from "../profile/mh.ts";
import type { Entries } from "./entries.ts";

/** The viewer's switches. */
export interface ViewOptions {
  file?: string;
  form?: string;
  header?: boolean;
  headerform?: string;
  markform?: string;
  part?: string[];
  type?: string[];
  prefer?: string[];
  concat?: boolean;
  decrypt?: boolean;
  textonly?: boolean;
  inlineonly?: boolean;
  moreproc?: string;
  width?: number;
  length?: number;
  tidy?: boolean;
  quotes?: boolean;
  links?: boolean;
  open?: number;
  /** Whether a heading has only the number, which is 0 for a file, as in mhn. */
  headsByNumber?: boolean;
}

/** A form of the user's is about the usual layout, so it brings that back. */
export function isTidyWith({
  tidy = false,
  form,
  markform,
}: Pick<ViewOptions, "tidy" | "form" | "markform">): boolean {
  return tidy && form === undefined && markform === undefined;
}

export interface Message {
  /** Its path, or its bytes if it is in no file. */
  file: string | Source;
  /** Its number, or else its path. */
  name: string;
  place?: { folder: string; number: number };
  /** Its view, if that was opened before its turn. */
  ahead?: Opened;
}

/** Gives the line that announces a part, or that stands for one that is not shown. */
export type Marker = (content: Content, message: Message, state: MarkerState) => string;

type MarkerState = "text" | "content" | "suppressed";

/** One message being shown. */
export interface View {
  /** Its output is the pager's input, if there is a pager. */
  mh: Mh;
  write: Write;
  message: Message;
  /** What is known of its protection, if it has any. */
  opened?: OpenedMessage;
  options: ViewOptions;
  choice: Choice;
  entries: Entries;
  marker: Marker;
  showEnclosed(content: Content): Promise<void>;
  /** Takes each part that has no parts of its own, in place of the usual markers and viewers. */
  showLeaf?(content: Content): Promise<void>;
  links: Links;
  textOnly: boolean;
  inlineOnly: boolean;
  /** With `-noconcat`, the pager to run for each part. */
  partPager: string | undefined;
  isOnTerminal: boolean;
  /** The width to fill text to, if one is known. */
  width: number | undefined;
}
