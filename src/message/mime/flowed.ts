/** RFC 3676: a line that ends in a space runs on into the next of the same quote depth. */
import { wrapWords } from "../../system/columns.ts";
import { linesOf } from "../lines.ts";

const SIGNATURE = "-- ";
/** However deep the quoting, a line has room for this much text. */
const LEAST_ROOM = 20;
/** How much text is gathered before it is passed on. */
const PIECE = 64 * 1024;

interface Paragraph {
  quotes: string;
  /** The quotes as they were written, with or without a space. */
  prefix: string;
  text: string;
  /** Whether it was sent as several lines. A fixed line is never refilled. */
  isFlowed: boolean;
  /** The sender need not have ended the last line. */
  isEnded: boolean;
}

/** Joins the lines, if the part's `parameters` say that they flow, and refills them to `width`. */
export function unflow(
  chunks: Iterable<string>,
  parameters: ReadonlyMap<string, string>,
  width = Infinity,
): Iterable<string> {
  if (parameters.get("format")?.toLowerCase() !== "flowed") return chunks;
  const delsp = parameters.get("delsp")?.toLowerCase() === "yes";
  return filled(paragraphsOf(chunks, delsp), width);
}

function* paragraphsOf(chunks: Iterable<string>, delsp: boolean): Generator<Paragraph> {
  let open: Paragraph | undefined;
  for (const [line, isEnded] of linesOf(chunks)) {
    const [prefix = "", quotes = ""] = /^(>*) ?/.exec(line) ?? [];
    const content = line.slice(prefix.length);
    if (open && (open.quotes !== quotes || content === SIGNATURE)) {
      yield open;
      open = undefined;
    }
    const runsOn = content.endsWith(" ") && content !== SIGNATURE;
    open ??= { quotes, prefix: quotes && prefix, text: "", isFlowed: runsOn, isEnded: true };
    open.text += runsOn && delsp ? content.slice(0, -1) : content;
    if (runsOn) continue;
    yield { ...open, isEnded };
    open = undefined;
  }
  if (open) yield open;
}

function* filled(paragraphs: Iterable<Paragraph>, width: number): Generator<string> {
  let done = "";
  for (const { prefix, text, isFlowed, isEnded } of paragraphs) {
    const room = Math.max(LEAST_ROOM, width - prefix.length);
    for (const line of isFlowed && room < Infinity ? wrapWords(text, room) : [text]) {
      if (done.length > PIECE) {
        yield done;
        done = "";
      }
      done += `${prefix}${line}\n`;
    }
    if (!isEnded) done = done.slice(0, -1);
  }
  yield done;
}
