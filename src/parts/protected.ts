/** For mhlist and mhstore, what is encrypted lies beneath its wrapper, which keeps its number. */
import { faultsOf } from "../crypto/notices.ts";
import { type Seal, sealsIn, sealsOn } from "../crypto/seals.ts";
import { Unsealer } from "../crypto/unseal.ts";
import { wrappingOf } from "../crypto/wrapping.ts";
import type { Part } from "../message/mime/part.ts";
import { unwrapIn } from "../message/unwrapping/unwrap.ts";
import type { Mh } from "../profile/mh.ts";
import { choiceOf, type Content, flattened } from "./choice.ts";
import type { InputOptions } from "./input.ts";

/** Fills in `unwrapped` for each wrapper whose inside is asked for, and gives the seals met. */
export function openProtected(
  mh: Mh,
  message: Content,
  name: string,
  options: InputOptions,
): Seal[] {
  const unsealer = new Unsealer(mh, message.part.header, false);
  const contents = flattened(message);
  const needed = new Set(contents.filter(needsOpening(contents, options)).map(({ part }) => part));
  const seals = wrappersIn(message.part).flatMap(({ wrapper, data }) => {
    if (!needed.has(data)) return [];
    const opened = unsealer.unseal(wrapper);
    const pieces = opened.header === wrapper.header ? opened.parts : [opened];
    const parts = pieces
      .filter(isOpen)
      .map((piece) => unwrapIn({ ...piece, storedAt: undefined }))
      .concat(data.unwrapped?.parts ?? []);
    if (parts.length > 0) data.unwrapped = { parts, rest: undefined, isProtected: true };
    return sealsIn(opened);
  });
  for (const fault of faultsOf(seals)) mh.warn(`message ${name}: ${fault}`);
  return seals;
}

/** No passphrase is asked for where the stored parts are all that is wanted. */
function needsOpening(stored: Content[], options: InputOptions): (content: Content) => boolean {
  const { part = [], outfile } = options;
  const known = new Set(["1", ...stored.map(({ number }) => number)]);
  const unknown = part.filter((wanted) => !known.has(wanted));
  return (content) =>
    part.length > 0
      ? unknown.some((wanted) => content.number === "" || wanted.startsWith(`${content.number}.`))
      : outfile === undefined || options.attachments || !choiceOf(options).admitsType(content);
}

/** `data` is the leaf that holds the protected bytes. */
function wrappersIn(part: Part): { wrapper: Part; data: Part }[] {
  const wrapping = wrappingOf(part);
  if (wrapping?.kind === "inline" || wrapping?.kind === "smime")
    return [{ wrapper: part, data: part }];
  if (wrapping?.kind !== "pgp") return part.parts.flatMap(wrappersIn);
  const { label, data } = wrapping;
  return part.parts.flatMap((inner) =>
    inner === data ? { wrapper: { ...part, parts: [label, data] }, data } : wrappersIn(inner),
  );
}

function isOpen(piece: Part): boolean {
  const [seal] = sealsOn(piece);
  return seal !== undefined && (seal.decryption ?? "decrypted") === "decrypted";
}
