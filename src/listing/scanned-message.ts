/** A message as a listing's format sees it. Nothing is worked out until the format asks for it. */
import { isUtf8 } from "node:buffer";
import { withinLocale } from "../format/display.ts";
import type { Subject } from "../format/mh-format/machine.ts";
import { decodeText, guessText } from "../message/charsets.ts";
import { formatDate, localDate, type MailDate } from "../message/date.ts";
import { decodeWords } from "../message/encoded-words.ts";
import { type Header, unendedField } from "../message/header.ts";
import { parseParameterField } from "../message/mime/parameters.ts";
import type { Source } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import { formatHabits } from "../profile/habits/formats.ts";
import type { Mh } from "../profile/mh.ts";
import type { Sequences } from "../store/sequences/sequences.ts";
import { MhError } from "../system/errors.ts";
import { previewOf } from "./preview.ts";

/** As much of a body as nmh reads. */
const LONGEST_BODY = 8191;

/** A format with one of these may need more of the body than it prints. */
const LOOKS_INTO_TEXT = /\((?:match|strlen|trim|unquote\)|decode\))|[a-z] ?\{body\}/i;

/** What is known of a message from outside it. */
export interface ScanFacts {
  number: number;
  folder?: string;
  isCurrent?: boolean;
  isUnseen?: boolean;
  sequences?: Pick<Sequences, "get">;
  depth?: number;
  tree?: string;
}

/** What all the messages of a listing share. */
interface Setting {
  habits: ReturnType<typeof formatHabits>;
  width: number;
  /** How many columns of the body the format can make use of. */
  bodyColumns: number;
  now: () => string;
  /** Applied before the text is measured, so that columns line up in any locale. */
  showable: (text: string) => string;
}

export function scanSetting(mh: Mh, format: string, width: number): Setting {
  const start = mh.now();
  const now = (): string => formatDate(localDate(start));
  const bodyColumns = LOOKS_INTO_TEXT.test(format) ? Infinity : width;
  return { habits: formatHabits(mh.dialect), width, bodyColumns, now, showable: withinLocale(mh) };
}

export class ScannedMessage implements Subject {
  private body: string | undefined;
  private opened: MessageView | undefined;
  private previewText: string | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly source: Source,
    private readonly header: Header,
    private readonly facts: ScanFacts,
    private readonly modified: () => Date,
  ) {}

  get number(): number {
    return this.facts.number;
  }

  get isCurrent(): boolean | undefined {
    return this.facts.isCurrent;
  }

  get isUnseen(): boolean | undefined {
    return this.facts.isUnseen;
  }

  get depth(): number | undefined {
    return this.facts.depth;
  }

  get tree(): string | undefined {
    return this.facts.tree;
  }

  get size(): number {
    return this.source.size;
  }

  get width(): number {
    return this.setting.width;
  }

  component(name: string): string | undefined {
    const { header, setting } = this;
    if (name === "body" && setting.habits.showsBody) {
      return (this.body ??= setting.showable(bodyStart(this.source, header, setting.bodyColumns)));
    }
    if (name === "folder") return this.facts.folder;
    if (name === "dtimenow") return setting.now();
    const field = setting.habits.showsLastField ? header.findAll(name).at(-1) : header.find(name);
    return field && setting.showable(header.text(field).trimEnd());
  }

  fallbackDate(name: string): MailDate | undefined {
    return name === "date" ? localDate(this.modified()) : undefined;
  }

  decode(text: string): string {
    return this.setting.showable(decodeWords(text));
  }

  isIn(sequence: string): boolean {
    return this.facts.sequences?.get(sequence).has(this.number) ?? false;
  }

  preview(): string {
    const { showable, width } = this.setting;
    return (this.previewText ??= showable(withinLimits(() => previewOf(this.view, width)) ?? ""));
  }

  attachments(): number {
    return withinLimits(() => this.view.attachments.length) ?? 0;
  }

  private get view(): MessageView {
    return (this.opened ??= new MessageView(this.source, this.header));
  }
}

/** A message with more parts than we read must still be listed, or it could not be found. */
function withinLimits<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MhError) return undefined;
    throw error;
  }
}

/** The start of the body, still in its transfer encoding: at least enough to fill `width`. */
export function bodyStart(source: Source, header: Header, width: number): string {
  if (unendedField(source, header) !== undefined) return "";
  const plain = plainStart(header.bodyInHand, width);
  if (plain !== undefined) return plain;

  const bytes = header.bodySource(source).read(header.bodyStart, LONGEST_BODY);
  const text = bytes.toString("latin1");
  if (!/[\x80-\xff\x1b]/.test(text)) return text;
  // The cut may have split a character.
  const whole = bytes.length < LONGEST_BODY ? text : text.replace(/[\x80-\xff]{1,3}$/, "");
  const charset = parseParameterField(header.get("Content-Type") ?? "").parameters.get("charset");
  const isSelfEvident = !whole.includes("\x1b") && isUtf8(bytes.subarray(0, whole.length));
  return isSelfEvident ? guessText(whole) : decodeText(bytes, charset);
}

/** For each width, a pattern for enough plain ASCII to fill it once the blanks are squeezed. */
const fillings = new Map<number, RegExp>();

function plainStart(text: string, width: number): string | undefined {
  // An escape may shift into another charset, as in ISO-2022-JP.
  const pattern =
    fillings.get(width) ??
    new RegExp(`^(?:[\\0-\\x1a\\x1c- ]*[!-~]){${Math.min(width, LONGEST_BODY) + 1}}`);
  fillings.set(width, pattern);
  return pattern.exec(text)?.[0];
}
