/** Logging in by SASL (RFC 4422), whatever the protocol that carries it. */
import type { Credentials } from "../account/credentials.ts";
import { fail } from "../system/errors.ts";
import { library } from "../system/libraries.ts";
import { toBytes } from "../system/text.ts";
import type { Connection } from "./connection.ts";

export const HIDDEN = "[hidden]";

interface Mechanism {
  /** Sent with the AUTH command itself. */
  initial?: string;
  /** The answer to each challenge in turn. */
  answers: ((challenge: Buffer) => string)[];
}

/** In order of preference. XOAUTH2 is used only if it is asked for. */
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
export function chooseMechanism(offered: readonly string[], wanted: string | undefined): string {
  const available = offered.map((name) => name.toUpperCase());
  const known = [...MECHANISMS.keys()];
  const name =
    wanted?.toUpperCase() ??
    known.find((name) => name !== "XOAUTH2" && available.includes(name)) ??
    fail(
      `none of the server's SASL mechanisms is supported: ${available.join(" ") || "it has none"}`,
    );
  if (!available.includes(name)) fail(`Chosen mechanism ${name} not supported by server`);
  if (!known.includes(name)) fail(`SASL mechanism ${name} is not one of ${known.join(", ")}`);
  return name;
}

/**
 * Sends AUTH and answers the server. `nextChallenge` reads one reply, and gives its base64 text if
 * it is a challenge, gives undefined if it is a success, and otherwise fails.
 */
export async function authenticate(
  connection: Connection,
  name: string,
  credentials: Credentials,
  nextChallenge: () => Promise<string | undefined>,
): Promise<void> {
  const { initial, answers = [] } = MECHANISMS.get(name)?.(credentials) ?? {};
  connection.remark(`Chosen sasl mechanism: ${name}`);
  const command = `AUTH ${name}`;
  if (initial === undefined) await connection.writeLine(command);
  else await connection.writeLine(`${command} ${base64(initial)}`, `${command} ${HIDDEN}`);

  for (let step = 0; ; step++) {
    const challenge = await nextChallenge();
    if (challenge === undefined) return;
    // A server that takes no initial response asks for it by an empty challenge.
    const isRepeated = step === 0 && challenge.trim() === "";
    const answer =
      (isRepeated ? initial : undefined) ??
      answers.shift()?.(Buffer.from(challenge, "base64")) ??
      fail(`${connection.host} asked for more than ${name} can answer`);
    await connection.writeLine(base64(answer), HIDDEN);
  }
}

function base64(text: string): string {
  return toBytes(text).toString("base64");
}
