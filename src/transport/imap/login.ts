/** From an account to an IMAP session that has logged in. */
import type { Account, Server } from "../../account/account.ts";
import { findCredentials } from "../../account/credentials.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { connect } from "../connection.ts";
import { portNumber } from "../ports.ts";
import { authenticate, chooseMechanism, HIDDEN } from "../sasl.ts";
import { ImapSession } from "./session.ts";
import { quoted } from "./syntax.ts";

/** What servers are advised to take (RFC 7162, 4). */
const LONGEST_LINE = 8000;

/** The caller must end the session, by `logOut` or `close`. */
export async function openImap(mh: Mh, account: Account, snoop = false): Promise<ImapSession> {
  const server = { ...(account.imap ?? fail(`account ${account.name} has no -imap`)), snoop };
  const connection = await connect(mh, server.host, portNumber(server.port ?? ""), server);
  const session = new ImapSession(mh, connection, snoop);
  try {
    const greeting = await session.receive();
    // Anyone on the path could say PREAUTH, to keep us from starting TLS.
    const isLoggedIn = greeting.kind === "PREAUTH" && server.tls !== "starttls";
    if (greeting.kind !== "OK" && !isLoggedIn) fail(session.refusal("the connection", greeting));
    if (server.tls === "starttls") await startTls(session);
    if (!isLoggedIn) await logIn(mh, session, server);
    await learnCapabilities(session);
    return session;
  } catch (error) {
    session.close();
    throw error;
  }
}

async function learnCapabilities(session: ImapSession): Promise<void> {
  if (session.capabilities.size === 0) await session.run("CAPABILITY", "CAPABILITY");
}

async function startTls(session: ImapSession): Promise<void> {
  await learnCapabilities(session);
  if (!session.has("STARTTLS")) fail(`${session.connection.host} does not offer STARTTLS`);
  await session.run("STARTTLS", "STARTTLS");
  session.reader.giveBack();
  await session.connection.startTls();
  session.capabilities.clear();
}

async function logIn(mh: Mh, session: ImapSession, server: Server): Promise<void> {
  const { connection } = session;
  await learnCapabilities(session);
  const offered = [...session.capabilities].flatMap((name) => /^AUTH=(.+)/.exec(name)?.[1] ?? []);
  const takesSasl =
    server.saslmech ?? offered.some((name) => /^(PLAIN|LOGIN|CRAM-MD5)$/.test(name));
  if (!takesSasl && session.has("LOGINDISABLED")) {
    fail(`${server.host} takes no password${connection.isEncrypted ? "" : " without TLS"}`);
  }
  const mechanism = takesSasl && chooseMechanism(connection, offered, server.saslmech);
  const longestLine = session.has("SASL-IR") ? LONGEST_LINE : 0;
  const credentials = await findCredentials(mh, server);
  const tag = session.nextTag();
  const nextChallenge = async (): Promise<string | undefined> => {
    for (;;) {
      const response = await session.receive();
      if (response.tag === "+") return response.text;
      if (response.tag !== tag) continue;
      if (response.kind === "OK") return undefined;
      fail(session.refusal(`the login of ${credentials.user}`, response));
    }
  };
  session.capabilities.clear();
  if (mechanism) {
    const carrier = { command: `${tag} AUTHENTICATE`, longestLine, nextChallenge };
    return authenticate(connection, mechanism, credentials, carrier);
  }
  const start = `${tag} LOGIN ${quoted(credentials.user)}`;
  await connection.writeLine(`${start} ${quoted(credentials.password)}`, `${start} ${HIDDEN}`);
  await nextChallenge();
}
