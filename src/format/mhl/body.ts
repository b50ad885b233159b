/** A body as mhl takes it: not decoded from MIME, but readable where that needs no more. */
import { decoderFor } from "../../message/charsets.ts";
import type { Header } from "../../message/header.ts";
import { byteStrings, inWholeLines } from "../../message/lines.ts";
import { unflow } from "../../message/mime/flowed.ts";
import { parseParameterField } from "../../message/mime/parameters.ts";
import { chunksOf, type Source } from "../../message/source.ts";
import type { Host } from "../../system/host.ts";
import { fromBytes } from "../../system/text.ts";
import { localeCharset } from "../display.ts";

export interface BodyOptions {
  /** Whether a person will read it. If not, a front end may want to decode labelled text itself. */
  isForPerson: boolean;
  /** The width at which to refill flowed text, if that is wanted. */
  flowWidth?: number;
}

/** The bytes from `start` on, as text that turns back into the same bytes, with LF for CRLF. */
export function* storedText(source: Source, start: number): Generator<string> {
  for (const bytes of storedLines(source, start)) yield fromBytes(bytes);
}

export function bodyToDisplay(
  host: Host,
  source: Source,
  header: Header,
  { isForPerson, flowWidth }: BodyOptions,
): Iterable<string> {
  const { value, parameters } = parseParameterField(header.get("Content-Type") ?? "text/plain");
  const charset = parameters.get("charset");
  const isLabelled = charset !== undefined || !/^text\b/i.test(value);
  const locale = localeCharset(host);
  // With no locale set we cannot know what the terminal shows, and question marks help nobody.
  const converts = locale !== "US-ASCII" && (isForPerson || !isLabelled);
  const decoder = decoderFor(charset ?? "");

  function* text(): Generator<string> {
    for (const bytes of storedLines(header.bodySource(source), header.bodyStart)) {
      if (converts) yield decoder.write(bytes);
      else yield locale === "UTF-8" ? fromBytes(bytes) : asStrayBytes(fromBytes(bytes));
    }
    yield decoder.end();
  }
  return flowWidth ? unflow(text(), parameters, flowWidth) : text();
}

/** Keeps text from being converted on its way out. C1 controls stay, for `harmless` to find. */
function asStrayBytes(text: string): string {
  return text.replace(/[^\0-\x9f\udc80-\udcff]+/gu, (run) =>
    Array.from(Buffer.from(run), (byte) => String.fromCharCode(0xdc00 + byte)).join(""),
  );
}

function* storedLines(source: Source, start: number): Generator<Buffer> {
  for (const bytes of inWholeLines(byteStrings(chunksOf(source, start)))) {
    yield Buffer.from(bytes.replaceAll("\r\n", "\n"), "latin1");
  }
}
