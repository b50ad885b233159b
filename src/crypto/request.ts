/** The fields by which a draft asks to be signed or encrypted. Nothing here loads GnuPG's side. */
import { terminated } from "../message/header-text.ts";
import { type Header, readHeader } from "../message/header.ts";
import { bufferSource } from "../message/source.ts";
import { securityFields } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";

/** The mode of a file that holds what was decrypted, or is yet to be encrypted. */
export const PRIVATE = 0o600;

/** Named as the switches are. What is undefined has not been said. */
export type Request = { readonly [Wish in keyof ReturnType<typeof securityFields>]?: boolean };

/** As in mmh, a field asks whatever its text, even none. Only a plain no does not. */
export function requestOf(mh: Mh, header: Header): Request {
  const answers = Object.entries(securityFields(mh))
    .filter(([, name]) => header.find(name))
    .map(([wish, name]) => [wish, header.getAll(name).some((text) => !/^no$/i.test(text))]);
  return Object.fromEntries(answers) as Request;
}

/** Whether a message with this header must not leave the machine as it is. */
export function asksEncryption(mh: Mh, header: Header): boolean {
  return requestOf(mh, header).encrypt === true;
}

/** The draft with a field for each thing that `request` says, in place of any that it had. */
export function withRequest(mh: Mh, draft: Iterable<Buffer>, request: Request): Iterable<Buffer> {
  const fields = Object.entries(securityFields(mh)).flatMap(([wish, name]) => {
    const answer = request[wish as keyof Request];
    return answer === undefined ? [] : [{ name, text: `${name}: ${answer ? "yes" : "no"}\n` }];
  });
  if (fields.length === 0) return draft;
  const bytes = Buffer.concat([...draft]);
  const header = readHeader(bufferSource(bytes));
  const replaced = fields.flatMap(({ name }) => header.findAll(name)).map(({ start }) => start);
  const kept = header.fields
    .filter(({ start }) => !replaced.includes(start))
    .map((field) => terminated(header.raw(field).toString("latin1")));
  const head = [...kept, ...fields.map(({ text }) => text)].join("");
  return [Buffer.from(head, "latin1"), bytes.subarray(header.end)];
}
