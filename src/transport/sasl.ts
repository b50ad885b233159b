/** Logging in by SASL (RFC 4422), whatever the protocol that carries it. */
import type { Credentials } from "../account/credentials.ts";
import { describeError, fail } from "../system/errors.ts";
import { library } from "../system/libraries.ts";
import { toBytes } from "../system/text.ts";
import type { Connection } from "./connection.ts";

export const HIDDEN = "[hidden]";

interface Mechanism {
  /** What the client says first, unasked. */
  initial?: string;
  /** The answer to each challenge in turn. */
  answers: ((challenge: Buffer) => string)[];
}

/** How a protocol carries the exchange. */
export interface SaslCarrier {
  /** What stands before the mechanism's name, such as `AUTH` or `a1 AUTHENTICATE`. */
  command: string;
  /** The most bytes in that line, with its CRLF. With 0 it never has an initial response. */
  longestLine: number;
  /** Reads one reply. Gives the base64 text of a challenge, undefined for success, or fails. */
  nextChallenge: () => Promise<string | undefined>;
}

/** Best first. Only CRAM-MD5 keeps the password from an onlooker. XOAUTH2 must be asked for. */
const PREFERRED = {
  encrypted: ["PLAIN", "LOGIN", "CRAM-MD5"],
  clear: ["CRAM-MD5", "PLAIN", "LOGIN"],
};

const MECHANISMS = new Map<string, (credentials: Credentials) => Mechanism>([
  ["PLAIN", ({ user, password }) => ({ initial: `\0${user}\0${password}`, answers: [] })],
  ["LOGIN", ({ user, password }) => ({ answers: [() => user, () => password] })],
  [
    "CRAM-MD5",
    ({ user, password }) => {
      const hmac = library.crypto().createHmac("md5", toBytes(password));
      return { answers: [(challenge) => `${user} ${hmac.update(challenge).digest("hex")}`] };
    },
  ],
  [
    "XOAUTH2",
    // A refusal comes as a challenge, which wants an empty answer.
    ({ user, password }) => ({
      initial: `user=${user}\x01auth=Bearer ${password}\x01\x01`,
      answers: [() => ""],
    }),
  ],
]);

/** The mechanism to use among those that the server offers: `wanted`, or else our favourite. */
export function chooseMechanism(
  { isEncrypted }: Connection,
  offered: readonly string[],
  wanted: string | undefined,
): string {
  const available = offered.map((name) => name.toUpperCase());
  const known = [...MECHANISMS.keys()];
  const name =
    wanted?.toUpperCase() ??
    PREFERRED[isEncrypted ? "encrypted" : "clear"].find((name) => available.includes(name)) ??
    fail(
      `none of the server's SASL mechanisms is supported: ${available.join(" ") || "it has none"}`,
    );
  if (!available.includes(name)) fail(`Chosen mechanism ${name} not supported by server`);
  if (!known.includes(name)) fail(`SASL mechanism ${name} is not one of ${known.join(", ")}`);
  return name;
}

/** Sends the command that logs in by the mechanism `name`, and answers the server. */
export async function authenticate(
  connection: Connection,
  name: string,
  credentials: Credentials,
  carrier: SaslCarrier,
): Promise<void> {
  const { renewal } = credentials;
  try {
    await exchange(connection, name, credentials, carrier);
  } catch (refusal) {
    // A token can be withdrawn before its time, or our clock can be wrong.
    if (!renewal || !connection.isOpen) throw refusal;
    await exchange(connection, name, await renewal.renew(), carrier).catch(() =>
      fail(`${describeError(refusal)} -- run ${renewal.command}`),
    );
  }
}

async function exchange(
  connection: Connection,
  name: string,
  credentials: Credentials,
  { command, longestLine, nextChallenge }: SaslCarrier,
): Promise<void> {
  const { initial, answers = [] } = MECHANISMS.get(name)?.(credentials) ?? {};
  connection.remark(`Chosen sasl mechanism: ${name}`);
  const start = `${command} ${name}`;
  const whole = `${start} ${base64(initial ?? "")}`;
  const isInline = initial !== undefined && `${whole}\r\n`.length <= longestLine;
  if (isInline) await connection.writeLine(whole, `${start} ${HIDDEN}`);
  else await connection.writeLine(start);

  for (let step = 0; ; step++) {
    const challenge = await nextChallenge();
    if (challenge === undefined) return;
    // A server that takes no initial response asks for it by an empty challenge.
    const wantsInitial = step === 0 && (!isInline || challenge.trim() === "");
    const answer =
      (wantsInitial ? initial : undefined) ??
      answers.shift()?.(Buffer.from(challenge, "base64")) ??
      fail(`${connection.host} asked for more than ${name} can answer`);
    await connection.writeLine(base64(answer), HIDDEN);
  }
}

function base64(text: string): string {
  return toBytes(text).toString("base64");
}
