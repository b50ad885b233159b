/** The editor that asks for each empty field of a draft, and then for its text. */
import { checkHeaderEnd } from "../building/header-check.ts";
import { harmless } from "../format/display.ts";
import { terminated } from "../message/header-text.ts";
import { type Header, readHeader } from "../message/header.ts";
import { bufferSource } from "../message/source.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { Exit } from "../system/errors.ts";
import { INTERRUPTED, type Keyboard } from "../system/terminal/typing.ts";
import { fromBytes, toBytes } from "../system/text.ts";

const DASHES = "--------";

interface PrompterOptions {
  /** Whether new text goes before the old, as by default. */
  readonly prepend?: boolean;
  /** Whether to leave the old text unshown. */
  readonly rapid?: boolean;
  /** Whether a line of one full stop ends the text. */
  readonly doteof?: boolean;
  /** Whether to ask for text at all, as by default. */
  readonly body?: boolean;
}

/** Gives the draft as the user has filled it in. */
export async function promptThrough(
  mh: Mh,
  keyboard: Keyboard,
  draft: Buffer,
  options: PrompterOptions,
): Promise<Buffer> {
  const source = bufferSource(draft);
  const header = readHeader(source);
  const fields = await askForFields(mh, keyboard, header);
  checkHeaderEnd(mh, source, header, "skeleton is poorly formatted");
  const body = await askForBody(mh, keyboard, fromBytes(draft.subarray(header.bodyStart)), options);
  return toBytes(`${fields}${DASHES}\n${body}`);
}

async function askForFields(mh: Mh, keyboard: Keyboard, header: Header): Promise<string> {
  let fields = "";
  for (const field of header.fields) {
    if (header.unfolded(field) === "") {
      show(mh, `${field.name}: `);
      const text = await readField(mh, keyboard);
      if (text.trim() !== "") fields += `${field.name}:${text}`;
    } else {
      const text = terminated(fromBytes(header.raw(field)));
      show(mh, text);
      fields += text;
    }
  }
  return fields;
}

/** A backslash at the end of a line carries the field on. An interrupt leaves the draft as it was. */
async function readField(mh: Mh, keyboard: Keyboard): Promise<string> {
  const typed = await keyboard();
  if (typed === INTERRUPTED) {
    show(mh, "\n");
    throw new Exit(1);
  }
  const line = fromBytes(typed);
  const text = line.replace(/\\?\n$/, "");
  const indent = /^[ \t]/.test(text) ? "" : " ";
  const folded = text.trim() === "" ? "" : `${indent}${text}\n`;
  return line.endsWith("\\\n") ? folded + (await readField(mh, keyboard)) : folded;
}

async function askForBody(
  mh: Mh,
  keyboard: Keyboard,
  old: string,
  { prepend = true, rapid = false, doteof = false, body = true }: PrompterOptions,
): Promise<string> {
  const { promptMargin } = draftHabits(mh.dialect);
  const invite = (which: string): void =>
    show(mh, `${promptMargin}${DASHES}Enter ${which} text\n${promptMargin}`);
  const showOld = (): void => show(mh, rapid ? "" : old);
  if (!body) {
    showOld();
    return old;
  }

  const isPrepending = prepend && old !== "";
  if (isPrepending) {
    invite("initial");
  } else {
    show(mh, `${DASHES}\n`);
    showOld();
    if (old !== "") invite("additional");
  }
  const { text, wasInterrupted } = await readText(keyboard, doteof);
  if (wasInterrupted) show(mh, "\n");
  if (isPrepending) showOld();
  show(mh, `${DASHES}\n`);
  if (text === "") return old;
  return isPrepending ? terminated(text) + old : terminated(old) + text;
}

/** An interrupt ends the text, and loses none of it. */
async function readText(
  keyboard: Keyboard,
  endsAtDot: boolean,
): Promise<{ text: string; wasInterrupted: boolean }> {
  let text = "";
  for (;;) {
    const typed = await keyboard();
    const line = typed === INTERRUPTED ? "" : fromBytes(typed);
    if (line === "" || (endsAtDot && line === ".\n")) {
      return { text, wasInterrupted: typed === INTERRUPTED };
    }
    text += line;
  }
}

/** The draft may quote other people's mail. */
function show({ stdout }: Mh, text: string): void {
  stdout.write(harmless(text));
  stdout.flush();
}
