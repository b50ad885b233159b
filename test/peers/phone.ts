import { once } from "node:events";
import { connect } from "node:net";

export interface Mail {
  uid: number;
  flags: string[];
  text: string;
}

/** A second IMAP client, which shares no code with ours. */
export async function connectPhone(port: number, user: string, password: string) {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1").setNoDelay();
  let heard = "";
  socket.on("data", (text) => (heard += text));
  let count = 0;

  /** Gives all that the server says. It must agree. */
  async function ask(line: string) {
    const tag = `phone${++count}`;
    heard = "";
    socket.write(`${tag} ${line}\r\n`, "latin1");
    const end = new RegExp(`^${tag} (\\w+).*\r\n$`, "m");
    while (!end.test(heard.slice(-1000))) await once(socket, "data");
    if (end.exec(heard)[1] !== "OK") throw new Error(`${line.slice(0, 80)}: ${heard}`);
    return heard;
  }

  async function list(mailbox: string): Promise<Mail[]> {
    if (/^\* 0 EXISTS/m.test(await ask(`SELECT "${mailbox}"`))) return [];
    await ask("NOOP");
    const answer = await ask("UID FETCH 1:* (UID FLAGS BODY.PEEK[])");
    const starts = answer.matchAll(/FETCH \(UID (\d+) FLAGS \((.*?)\).*? BODY\[\] \{(\d+)\}\r\n/g);
    return Array.from(starts, ({ 0: start, 1: uid, 2: flags, 3: size, index }) => ({
      uid: Number(uid),
      flags: flags
        .split(" ")
        .filter((flag) => flag && flag !== "\\Recent")
        .sort(),
      text: answer.substr(index + start.length, Number(size)).replaceAll("\r\n", "\n"),
    }));
  }

  await once(socket, "data");
  await ask(`LOGIN "${user}" "${password}"`);
  return {
    ask,
    list,
    append(mailbox: string, text: string, flags = "", date = "") {
      const bytes = text.replaceAll("\n", "\r\n");
      const labels = `(${flags})${date && ` "${date}"`}`;
      return ask(`APPEND "${mailbox}" ${labels} {${bytes.length}+}\r\n${bytes}`);
    },
    /** Runs a UID command, with `#` for the messages whose text holds `word`. */
    async on(mailbox: string, word: string, command: string) {
      const uids = (await list(mailbox)).filter(({ text }) => text.includes(word));
      await ask(`UID ${command.replace("#", uids.map(({ uid }) => uid).join())}`);
    },
    async mailboxes() {
      const lines = (await ask('LIST "" *')).matchAll(/^\* LIST \((.*?)\) "." "?(.*?)"?\r$/gm);
      return [...lines].flatMap(([, marks, name]) => (/Noselect/i.test(marks) ? [] : name)).sort();
    },
    close: () => socket.destroy(),
  };
}

export type Phone = Awaited<ReturnType<typeof connectPhone>>;
