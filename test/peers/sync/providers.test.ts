import * as fs from "node:fs";
import { join } from "node:path";
import { startSmtpServer } from "../../support/smtp-server.ts";
import { ALTERS, mail, numbered, PASSWORD, withDovecot } from "./setting.ts";

const newUser = withDovecot();
const offering = (name: string, text: string) =>
  text.replace(/CAPABILITY IMAP4rev1/g, `$& ${name}`);

test("Gmail: a message under two labels comes once, views stay out, and rmm removes one label", async () => {
  const { home, phone, relay, deliver, sync, here, there } = await newUser();
  for (const name of ["Label", "Everything"]) await phone.ask(`CREATE ${name}`);
  await deliver("INBOX", "a", "bb");
  await deliver("Label", "ccc", "bb", "dddd");
  await deliver("Everything", "a");
  // Each message has another size, which can therefore stand for Gmail's name of it.
  relay.toServer = (text) => text.replaceAll("X-GM-MSGID", "RFC822.SIZE");
  relay.toClient = (text) =>
    offering("X-GM-EXT-1", text)
      .replace(/(FLAGS \(.*\)) RFC822.SIZE/g, "$1 X-GM-MSGID")
      .replace(/\) "." Everything/, " \\All$&");
  expect((await sync()).match(/\S+(?= \(UID INTERNALDATE)/g)).toEqual(["1:2", "1,3"]);
  const inode = (name: string) => fs.statSync(join(home.path, "Mail", name)).ino;
  expect([here("Label"), inode("Label/2"), here("Everything")]).toEqual([
    ["ccc", "bb", "dddd"],
    inode("inbox/2"),
    [],
  ]);

  await deliver("Label", "a");
  expect(await sync()).not.toMatch(/BODY/);
  await home.output("rmm +inbox 2");
  await sync();
  expect([await there("INBOX"), await there("Trash"), here("Label")]).toEqual([
    ["a"],
    [],
    ["ccc", "bb", "dddd", "a"],
  ]);
});

test("Yahoo: a message that has slid out of the server's window has not gone", async () => {
  const { relay, deliver, sync, here } = await newUser({ hidden: ["CONDSTORE"] });
  relay.toClient = (text) => offering("MESSAGELIMIT=3", text);
  await deliver("INBOX", ...numbered("m", 3));
  await sync();
  await deliver("INBOX", "m4");
  relay.toClient = (text) => offering("MESSAGELIMIT=3", text).replace(/^\* 1 FETCH .*\r\n/m, "");
  await sync();
  expect(here("inbox")).toEqual(numbered("m", 4));
});

test("Microsoft: a keyword that is not kept stays here, sizes are guesses, and we back off", async () => {
  const { home, phone, relay, deliver, sync, here } = await newUser({
    hidden: ["CONDSTORE", "LIST-STATUS"],
    switches: "-keywords todo",
  });
  let throttles = 1;
  relay.toClient = (text) =>
    text
      .replace(" \\*)]", ")]")
      .replace(/RFC822.SIZE \d+/g, () => `RFC822.SIZE ${relay.said.length}`)
      .replace(/OK List completed.*/, (line) =>
        throttles-- > 0
          ? "BAD Request is throttled. Suggested Backoff Time: 50 milliseconds"
          : line,
      );
  await deliver("INBOX", "a");
  await sync();
  await home.output("mark 1 -sequence todo");
  expect(await sync()).not.toMatch(ALTERS);
  await phone.on("INBOX", "About a", "MOVE # Sent");
  await sync();
  expect([here("Sent"), await home.output("pick +Sent todo")]).toEqual([["a"], "1\n"]);
});

test("a server that rewrites what it is given, and names no UID, gets it once", async () => {
  const { home, relay, sync, here, there } = await newUser({ hidden: ["UIDPLUS"] });
  await sync();
  relay.toServer = (text) => text.replaceAll("About", "ABOUT");
  relay.toClient = (text) => text.replace(/\[APPENDUID .*?\]/g, "");
  home.write("Mail/inbox/1", mail("named"));
  home.write("Mail/inbox/2", mail("nameless", ""));
  await sync();
  expect(await sync()).not.toMatch(ALTERS);
  expect([here("inbox"), await there("INBOX")]).toEqual(
    Array(2).fill(["named \\Seen", "nameless \\Seen"]),
  );
});

test.each([false, true])(
  "what is sent is in Sent once, where the provider files it: %s",
  async (files) => {
    const smtp = await startSmtpServer({
      accounts: { tess: PASSWORD },
      disabledCommands: ["STARTTLS"],
    });
    try {
      const { home, phone, deliver, sync, here, there } = await newUser({
        switches: `-smtp smtp://tess@127.0.0.1:${smtp.port} -folder +work`,
        profile: "send: -mts sendmail/pipe -sendmail false\n",
      });
      home.write(
        "draft",
        "From: tess@work.example\nTo: bo@post.example\nSubject: early\n\nHello\n",
      );
      await home.output("send ./draft");
      if (files)
        await phone.append(
          "Sent",
          `Received: x\n${smtp.received[0].data}rewritten\n`.replaceAll("\r", ""),
          "\\Seen",
        );
      await deliver("INBOX", "a");
      await sync();
      await home.output("echo send | repl +work/inbox 1 -editor true >/dev/null");
      await sync();
      expect(smtp.received.map(({ from, user }) => [from, user])).toEqual(
        Array(2).fill(["tess@work.example", "tess"]),
      );
      expect([await there("Sent"), here("work/Sent")]).toEqual(
        Array(2).fill(["early \\Seen", "Re: a \\Seen"]),
      );
      expect(await there("INBOX")).toEqual(["a \\Answered"]);

      home.write("draft", "From: other@else.example\nTo: bo@post.example\n\nHello\n");
      expect((await home.run("send ./draft")).stderr).toMatch(/false exited 1/);
    } finally {
      await smtp.stop();
    }
  },
);
