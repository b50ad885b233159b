/** What mhfixmsg does to one message. */
import { EditablePart } from "../message/mime/editable.ts";
import { parseMessage } from "../message/mime/part.ts";
import type { Source } from "../message/source.ts";
import { fail } from "../system/errors.ts";
import { addPlainAlternatives } from "./alternatives.ts";
import { convertCharset, correctType, decodeContent } from "./contents.ts";
import { decodeFields, tidyParameters } from "./header-repairs.ts";
import type { Repair } from "./job.ts";
import { placesIn } from "./job.ts";
import { correctCompositeEncoding, separateFooter, withTrueBoundary } from "./structure.ts";

/** The repaired message, or undefined if it needs no repair. */
export function repairMessage(repair: Repair, source: Source): EditablePart | undefined {
  const { options } = repair;
  const bounded = options.fixboundary ? withTrueBoundary(repair, source) : source;
  const parsed = parseMessage(bounded);
  if (parsed.type.startsWith("multipart/") && parsed.parts.length === 0) {
    if (!parsed.contentType.parameters.has("boundary")) {
      fail(`a "boundary" parameter is mandatory for "${parsed.type}" type`);
    }
    if (options.fixboundary) fail("bogus multipart content");
  }
  const message = EditablePart.of(parsed);
  const steps = [
    tidyParameters,
    correctType,
    options.fixcte && correctCompositeEncoding,
    options.checkbase64 && separateFooter,
    options.reformat && addPlainAlternatives,
    decodeContent,
    convertCharset,
    decodeFields,
  ];
  for (const step of steps) {
    if (step) for (const place of placesIn(message)) step(repair, place);
  }
  if (bounded === source && !message.isEdited) return undefined;

  for (const { part } of placesIn(message).reverse()) finish(part);
  return message;
}

function finish(part: EditablePart): void {
  const holds = (encoding: string): boolean =>
    part.children.some((child) => child.encoding === encoding);
  if (part.type.startsWith("multipart/")) {
    if (holds("binary")) part.setEncoding("binary");
    else if (holds("8bit") && part.encoding === "7bit") part.setEncoding("8bit");
  }
  // nmh ends every part with a line end. In any other content that would be one byte too many.
  if (/^(?:text|multipart)\//.test(part.type) || part.encoding === "base64") part.endLastLine();
}
