/** What signing and encrypting add to the making of a draft. */
import { PRIVATE, type Request, requestOf, withRequest } from "../crypto/request.ts";
import { openStored } from "../crypto/view.ts";
import { contentOf } from "../message/chunks.ts";
import { readHeader } from "../message/header.ts";
import { bufferSource, withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { rewriteMessage } from "../store/messages/rewrite.ts";
import { fail } from "../system/errors.ts";
import { type Draft, writeDraft } from "./draft-location.ts";
import type { Originals } from "./original.ts";

/** Writes what `request` says into a draft that is there already. */
export function askInDraft(mh: Mh, draft: string, request: Request): void {
  if (Number(mh.env.mhdist) && (request.sign || request.encrypt)) {
    fail("a message that is passed on cannot be signed or encrypted: use forw");
  }
  const asked = requestOf(mh, withSource(draft, readHeader));
  const isNew = (["sign", "encrypt", "smime"] as const).some(
    (wish) => request[wish] !== undefined && request[wish] !== asked[wish],
  );
  if (!isNew) return;
  rewriteMessage(mh, draft, () => withRequest(mh, contentOf(draft), request), { inPlace: true });
}

/** The verbs `sign` and `encrypt` at What now?. */
export function askByVerb(
  mh: Mh,
  draft: string,
  verb: "sign" | "encrypt",
  args: readonly string[],
): void {
  const [word = "", another] = args;
  const options: Record<string, Request> = {
    "": { [verb]: true },
    "-smime": { [verb]: true, smime: true },
    "-nosmime": { [verb]: true, smime: false },
    "-off": { [verb]: false },
  };
  if (another || !Object.hasOwn(options, word)) fail(`usage: ${verb} [-[no]smime | -off]`);
  askInDraft(mh, draft, options[word] ?? {});
}

/**
 * Writes the draft that `compose` makes of the originals, and gives its path. It reads those that
 * are encrypted from copies in memory. The draft is then encrypted too.
 */
export async function writeAnswer(
  mh: Mh,
  place: Draft,
  originals: Originals,
  switches: Request,
  compose: (readable: Originals) => Promise<Iterable<Buffer>>,
): Promise<string> {
  const { path, selection } = originals;
  const paths = selection
    ? Array.from(selection.messages, (n) => selection.folder.pathOf(n))
    : [path];
  const clear = new Map<string, Buffer>();
  let implied: Request = {};
  for (const each of paths) {
    const { text, request } = await openOriginal(mh, each);
    if (text) clear.set(each, text);
    implied = { ...implied, ...request };
  }
  const { sign, encrypt = implied.encrypt } = switches;
  const manner = encrypt ? implied : {};
  const request = { ...manner, sign, encrypt, smime: switches.smime ?? manner.smime };
  const target = implied.encrypt ? { ...place, mode: PRIVATE } : place;
  const first = clear.get(path);
  const header = first ? readHeader(bufferSource(first)) : originals.header;
  const draft = await compose({ ...originals, header, copies: clear });
  return writeDraft(mh, target, withRequest(mh, draft, request));
}

async function openOriginal(mh: Mh, path: string): Promise<{ text?: Buffer; request?: Request }> {
  const opened = await openStored(mh, path);
  // Such is an unsent draft, and what `mhpgp -write` has stored.
  const { encrypt } = requestOf(mh, withSource(path, readHeader));
  const encrypted = opened?.seals.find(({ decryption }) => decryption);
  for (const fault of opened?.faults ?? []) mh.warn(fault);
  if (opened?.isSafeToQuote === false)
    mh.warn("only a part is encrypted, and is not quoted in clear");
  const text = opened?.quotable();
  const request = {
    encrypt: true,
    ...(encrypted?.system.name === "S/MIME" && { smime: true }),
    ...(text && opened?.hidesSubject && { hidesSubject: true }),
  };
  return { text, request: encrypted || encrypt ? request : undefined };
}
