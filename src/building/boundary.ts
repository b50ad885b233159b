import type { Data } from "../message/mime/editable.ts";
import type { Content } from "./content.ts";

/** Neither base64 nor quoted-printable can produce `=_`. */
const STEM = "----- =_";
const ALPHABET = "abcdefghijklmnopqrstuvwxyz";
const LETTERS = 10;

/** Gives a function that makes, one after another, boundaries that occur nowhere in `content`. */
export function boundaryMaker(content: Content): () => string {
  const all = flattened(content);
  const multiparts = all.filter((each) => "parts" in each).length;
  const taken = new Set(multiparts > 0 ? all.flatMap(lettersUsedBy) : []);
  let attempt = 0;
  while (taken.has(lettersFor(attempt))) attempt++;

  // Numbers of one width keep any boundary from being the start of another.
  const width = String(multiparts - 1).length;
  let count = 0;
  return () => STEM + lettersFor(attempt) + String(count++).padStart(width, "0");
}

function flattened(content: Content): Content[] {
  return [content, ...("parts" in content ? content.parts.flatMap(flattened) : [])];
}

/** aaaaaaaaaa, baaaaaaaaa, and so on. */
function lettersFor(attempt: number): string {
  const letter = (place: number): string =>
    ALPHABET.charAt(Math.floor(attempt / ALPHABET.length ** place) % ALPHABET.length);
  return Array.from({ length: LETTERS }, (_, place) => letter(place)).join("");
}

function lettersUsedBy(content: Content): string[] {
  return "data" in content ? [...lettersAfterStem(content.data)] : [];
}

function* lettersAfterStem(data: Data): Generator<string> {
  let tail: Buffer = Buffer.alloc(0);
  for (const chunk of data()) {
    const bytes = Buffer.concat([tail, chunk]);
    for (let at = bytes.indexOf(STEM); at >= 0; at = bytes.indexOf(STEM, at + 1)) {
      yield bytes.toString("latin1", at + STEM.length, at + STEM.length + LETTERS);
    }
    tail = bytes.subarray(-(STEM.length + LETTERS));
  }
}
