/** The lines that the viewer puts before each message and each part. */
import { harmless, localeCharset } from "../format/display.ts";
import { readForm } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import { FORMAT_WIDTH } from "../format/mhl/components.ts";
import { decodeWords } from "../message/encoded-words.ts";
import { contentOf, gainsLineEnd, type Part } from "../message/mime/part.ts";
import { convertedChunks } from "../message/mime/text.ts";
import { needsDecoding } from "../message/mime/transfer-encodings.ts";
import type { Content } from "../parts/choice.ts";
import { columns, DESCRIPTION_WIDTH, descriptionOf, scaled, TYPE_WIDTH } from "../parts/summary.ts";
import { partHabits } from "../profile/habits/parts.ts";
import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import type { Marker, Message, ViewOptions } from "./viewing.ts";

export function headingFor(
  mh: Mh,
  { header, headerform, headsByNumber, tidy }: ViewOptions,
  count: number,
): (message: Message, index: number) => string {
  if (header === false) return () => "";
  if (readingHabits(mh.dialect).heading === "arrows" && headerform === undefined && !tidy) {
    return ({ name }, index) => (count < 2 ? "" : `${index ? "\n\n" : ""}>>> Message ${name}\n\n`);
  }
  const format = compileFormat(mh, readForm(mh, headerform ?? "mhshow.header"));
  return ({ place }) => {
    if (!place && !headsByNumber) return "";
    const component = (name: string): string | undefined =>
      name === "folder" && !headsByNumber ? place?.folder : undefined;
    return withLineEnd(format({ component, number: place?.number }, FORMAT_WIDTH));
  };
}

export function markerFor(mh: Mh, { markform }: ViewOptions): Marker {
  if (readingHabits(mh.dialect).marker === "listing" && markform === undefined) {
    return (content) => harmless(listingLine(content, partHabits(mh.dialect).kilo));
  }
  const format = compileFormat(mh, readForm(mh, markform ?? "mhshow.marker"));
  return (content, { place }, state) => {
    const subject = {
      component: (name: string) => {
        const text = markerComponent(content, name);
        return text && harmless(text);
      },
      number: place?.number,
      isUnseen: state === "suppressed",
      get size() {
        // nmh measures text after converting it only if it had to decode it too.
        const isConverted = state === "text" && needsDecoding(content.part.encoding);
        return sizeOf(content.part, isConverted ? localeCharset(mh) : undefined);
      },
    };
    return withLineEnd(format(subject, FORMAT_WIDTH));
  };
}

function markerComponent({ part, number }: Content, name: string): string | undefined {
  if (name === "part") return number;
  if (name === "content-type") return part.type;
  if (name === "description") {
    const field = part.header.find("Content-Description");
    return field && decodeWords(part.header.text(field).replace(/\n$/, ""));
  }
  if (name === "disposition") return part.disposition?.value;
  const [, field, parameter = ""] = /^(ctype|cdispo)-(.*)/.exec(name) ?? [];
  if (field === undefined) return undefined;
  const value = (field === "ctype" ? part.contentType : part.disposition)?.parameters.get(
    parameter,
  );
  return value && decodeWords(value);
}

/** mmh's marker, which is a line of `mhlist`. */
function listingLine({ part, number }: Content, kilo: number): string {
  const description = descriptionOf(part).slice(0, DESCRIPTION_WIDTH);
  const line = columns("part", number, part.type.slice(0, TYPE_WIDTH), scaled(sizeOf(part), kilo));
  return `${line}${description && ` ${description.padEnd(DESCRIPTION_WIDTH)}`}\n`;
}

/** In bytes, once decoded and, given a `charset`, converted. */
function sizeOf(part: Part, charset?: string): number {
  let size = Number(gainsLineEnd(part));
  for (const bytes of charset ? convertedChunks(part, charset) : contentOf(part)) {
    size += bytes.length;
  }
  return size;
}
