import { once } from "node:events";
import * as fs from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { BUNDLE, Home, type Program } from "../../support/home.ts";
import { startDovecot } from "../dovecot.ts";
import { connectPhone } from "../phone.ts";

export const PASSWORD = "a7-secret";

/** The commands that a server without each extension must never be sent. */
const USES = {
  MOVE: /UID MOVE/,
  UIDPLUS: /UID EXPUNGE/,
  CONDSTORE: /MODSEQ|CHANGEDSINCE/,
  QRESYNC: /QRESYNC|VANISHED/,
  "LIST-STATUS": /RETURN \(.*STATUS/,
  "LITERAL+": /\+\}\r\n/,
  IDLE: /^m\d+ IDLE/m,
};
export type Extension = keyof typeof USES;

export function mail(subject: string, fields = `Message-ID: <${subject}@post.example>\n`) {
  return `From: ada@post.example\nSubject: ${subject}\n${fields}\nAbout ${subject}.\n`;
}

export function subjectOf(text: string) {
  return /^Subject: (.*)/m.exec(text)?.[1];
}

/** Stands between mmh and Dovecot: it hears the commands, hides extensions, and may alter or cut. */
async function startRelay(port: number, hidden: readonly Extension[]) {
  const sockets = new Set<Socket>();
  const relay = {
    port: 0,
    said: "",
    /** Each is given what one side sends, and gives what the other gets; undefined cuts the line. */
    toServer: (text: string): string | undefined => text,
    toClient: (text: string): string | undefined => text,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    stop: () => (relay.cut(), once(server.close(), "close")),
  };
  const hide = (text: string) =>
    text.replace(/CAPABILITY [^\]\r]*/g, (list) =>
      list.replace(/ (\S+)/g, (word, name) => (hidden.includes(name) ? "" : word)),
    );
  const server = createServer((client) => {
    const upstream = connect(port, "127.0.0.1");
    const pass = (from: Socket, to: Socket, alter: (text: string) => string | undefined) => {
      sockets.add(from.setEncoding("latin1").setNoDelay());
      from.on("error", () => to.destroy()).on("close", () => (sockets.delete(from), to.end()));
      from.on("data", (text: string) => {
        const altered = alter(text);
        if (altered === undefined) from.destroy();
        else to.write(altered, "latin1");
      });
    };
    pass(client, upstream, (text) => ((relay.said += text), relay.toServer(text)));
    pass(upstream, client, (text) => relay.toClient(hide(text)));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  relay.port = (server.address() as AddressInfo).port;
  return relay;
}

/** One Dovecot for a file of tests. The result makes a new user of it, with a home and a phone. */
export function withDovecot(settings = "") {
  let dovecot: Awaited<ReturnType<typeof startDovecot>>;
  let users = 0;
  const endings: (() => unknown)[] = [];
  beforeAll(async () => (dovecot = await startDovecot(PASSWORD, settings)));
  afterAll(() => dovecot.stop());
  afterEach(async () => {
    for (const end of endings.splice(0)) await end();
  });

  return async ({
    hidden = [] as Extension[],
    switches = "",
    profile = "",
    program = BUNDLE as Program,
  } = {}) => {
    const user = `user${++users}`;
    const relay = await startRelay(dovecot.imapPort, hidden);
    const phone = await connectPhone(dovecot.imapPort, user, PASSWORD);
    const home = new Home(program, {
      ".mh_profile": `Path: Mail\nUnseen-Sequence: unseen\n${profile}account-work: -address tess@work.example
        -imap imap://${user}@127.0.0.1:${relay.port} -notls ${switches}\n`,
      ".netrc": `machine 127.0.0.1 password ${PASSWORD}\n`,
      "Mail/": "",
    });
    endings.push(phone.close, relay.stop, () => {
      home.remove();
      expect(relay.said).not.toMatch(/^m\d+ (EXPUNGE|CLOSE|DELETE)|BODY\[/m);
      for (const name of hidden) expect(relay.said).not.toMatch(USES[name]);
    });

    /** A folder's messages in order, each with its subject and the flags that its sequences mean. */
    function local(folder: string) {
      const directory = join(home.path, "Mail", folder);
      const file = join(directory, ".mh_sequences");
      const sequences = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
      const isIn = (name: string, number: number) =>
        (new RegExp(`^${name}: (.*)`, "m").exec(sequences)?.[1].split(" ") ?? [])
          .map((range) => range.split("-").map(Number))
          .some(([low, high = low]) => low <= number && number <= high);
      const names = fs.existsSync(directory) ? fs.readdirSync(directory) : [];
      const numbers = names.filter((name) => /^\d+$/.test(name)).map(Number);
      return numbers
        .sort((a, b) => a - b)
        .map((number) => {
          const text = fs.readFileSync(join(directory, String(number)), "latin1");
          const flags = [
            isIn("replied", number) && "\\Answered",
            isIn("flagged", number) && "\\Flagged",
            !isIn("unseen", number) && "\\Seen",
          ];
          return { number, text, flags: flags.filter(Boolean) };
        });
    }
    const brief = ({ text, flags }: { text: string; flags: string[] }) =>
      [subjectOf(text), ...flags].join(" ");

    return {
      dovecot,
      user,
      home,
      phone,
      relay,
      local,
      here: (folder: string) => local(folder).map(brief),
      there: async (mailbox: string) =>
        (await phone.list(mailbox)).filter(({ flags }) => !flags.includes("\\Deleted")).map(brief),
      async deliver(mailbox: string, ...subjects: string[]) {
        for (const subject of subjects) await phone.append(mailbox, mail(subject));
      },
      /** Runs a sync that must succeed, and gives the commands that it sent. */
      async sync(more = "") {
        const start = relay.said.length;
        expect(await home.output(`mhsync ${more}`.trim())).toBe("");
        return relay.said.slice(start);
      },
    };
  };
}

/** A command that alters the server, and one that fetches a whole message. */
export const ALTERS = /APPEND|STORE|COPY|MOVE|EXPUNGE|CREATE|RENAME/;
export const FETCHES_BODY = /BODY\.PEEK\[\]/;

export function numbered(prefix: string, count: number) {
  return Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
}
