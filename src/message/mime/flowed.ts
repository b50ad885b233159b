/** RFC 3676: a line that ends in a space runs on into the next of the same quote depth. */
import { inWholeLines } from "../lines.ts";

const SIGNATURE = "-- ";
/** However deep the quoting, a line has room for this much text. */
const LEAST_ROOM = 20;

interface Paragraph {
  quotes: string;
  /** The quotes as they were written, with or without a space. */
  prefix: string;
  text: string;
  /** Whether it was sent as several lines. A fixed line is never refilled. */
  isFlowed: boolean;
}

/** Joins the lines, if the part's `parameters` say that they flow, and refills them to `width`. */
export function unflow(
  chunks: Iterable<string>,
  parameters: ReadonlyMap<string, string>,
  width = Infinity,
): Iterable<string> {
  if (parameters.get("format")?.toLowerCase() !== "flowed") return chunks;
  return joinLines(chunks, parameters.get("delsp")?.toLowerCase() === "yes", width);
}

function* joinLines(chunks: Iterable<string>, delsp: boolean, width: number): Generator<string> {
  let open: Paragraph | undefined;
  for (const chunk of inWholeLines(chunks)) {
    let done = "";
    for (const line of chunk.split(/(?<=\n)/)) {
      const [prefix = "", quotes = ""] = /^(>*) ?/.exec(line) ?? [];
      const content = line.slice(prefix.length).replace(/\n$/, "");
      if (open && (open.quotes !== quotes || content === SIGNATURE)) {
        done += `${filled(open, width)}\n`;
        open = undefined;
      }
      const runsOn = content.endsWith(" ") && content !== SIGNATURE;
      open ??= { quotes, prefix: quotes && prefix, text: "", isFlowed: runsOn };
      open.text += runsOn && delsp ? content.slice(0, -1) : content;
      if (runsOn) continue;
      done += filled(open, width) + (line.endsWith("\n") ? "\n" : "");
      open = undefined;
    }
    yield done;
  }
  if (open) yield `${filled(open, width)}\n`;
}

function filled({ prefix, text, isFlowed }: Paragraph, width: number): string {
  const room = Math.max(LEAST_ROOM, width - prefix.length);
  if (!isFlowed || text.length <= room) return prefix + text;

  const lines: string[] = [];
  let line = "";
  for (const word of text.split(/(?<= )(?! )/)) {
    if (line !== "" && line.length + word.trimEnd().length > room) {
      lines.push(line.trimEnd());
      line = "";
    }
    line += word;
  }
  return prefix + [...lines, line].join(`\n${prefix}`);
}
