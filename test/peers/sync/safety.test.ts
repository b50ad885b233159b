import { execFileSync } from "node:child_process";
import { ALTERS, mail, numbered, PASSWORD, withDovecot } from "./setting.ts";

const newUser = withDovecot(`
  mail_plugins = quota
  plugin {
    quota = count:all
    quota_vsizes = yes
    quota_rule = *:bytes=100k
    quota_max_mail_size = 50k
  }`);
const oneLine = (pattern: RegExp) => ({
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^mhsync: .*${pattern.source}.*\\n$`)),
  status: 1,
});

test.each(["rm Mail/inbox/*", "rm -r Mail/inbox"])("after %s, the user chooses", async (slip) => {
  const { home, deliver, sync, here, there } = await newUser();
  await deliver("INBOX", "a", "b", "c");
  await sync();
  await home.output(slip);
  await deliver("Sent", "s");
  expect(await home.run("mhsync")).toEqual(
    oneLine(/\+inbox: not deleting 3 messages on the server.*(empty|missing)/),
  );
  expect([await there("INBOX"), here("Sent")]).toEqual([["a", "b", "c"], ["s"]]);
  await sync("-restore");
  expect(here("inbox")).toEqual(["a", "b", "c"]);
  await home.output(slip);
  await sync("-confirm");
  expect([await there("INBOX"), await there("Trash")]).toEqual([[], ["a", "b", "c"]]);
});

test("emptying a small folder by rmm is no accident, but most of a larger one is held", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser();
  await deliver("Sent", "a", "b");
  await deliver("INBOX", ...numbered("x", 12), ...numbered("y", 11));
  await sync();
  await home.output("rmm +Sent all; rmm +inbox 1-12");
  expect(await home.run("mhsync")).toEqual(oneLine(/not deleting 12 messages.*unusually many/));
  expect(await there("Trash")).toEqual(["a", "b"]);
  await sync("-confirm");
  await phone.on("INBOX", "About y", "STORE # +FLAGS (\\Deleted)");
  await phone.ask("EXPUNGE");
  expect(await home.run("mhsync")).toEqual(oneLine(/not removing 11 messages/));
  expect(here("inbox")).toHaveLength(11);
  await sync("-confirm");
  expect(here("inbox")).toEqual([]);
});

test("at a first sync, mail that is on both sides is paired, and the rest does not go up unasked", async () => {
  const { home, deliver, sync, here, there } = await newUser();
  await deliver("INBOX", "both", "theirs");
  home.write("Mail/inbox/1", `Replied: yesterday\n${mail("both")}`);
  home.write("Mail/inbox/2", mail("ours"));
  for (let run = 0; run < 2; run++)
    expect(await home.run("mhsync")).toEqual(oneLine(/not uploading 1 message.*first sync/));
  expect([here("inbox"), await there("INBOX")]).toEqual([
    ["both", "ours \\Seen", "theirs"],
    ["both", "theirs"],
  ]);
  await sync("-confirm");
  expect(await there("INBOX")).toEqual(["both", "theirs", "ours \\Seen"]);
});

test.each([
  "rm -r Mail/.mmh-sync",
  "rm Mail/.mmh-sync/work/ledger-*",
  "echo junk > Mail/.mmh-sync/work/state",
  "sed -i 's/^\\[2/[?/' Mail/.mmh-sync/work/ledger-*",
  "rm -r Mail/.mmh-sync; mv old Mail/.mmh-sync",
])("after %s, nothing is doubled or deleted", async (accident) => {
  const { home, deliver, sync, here, there } = await newUser();
  await deliver("INBOX", "a", "b");
  await sync();
  await home.output("cp -r Mail/.mmh-sync old");
  await deliver("INBOX", "c");
  await sync();
  await home.output(`mark 3 -seq flagged; ${accident}`);
  await sync();
  expect([here("inbox"), await there("INBOX")]).toEqual(Array(2).fill(["a", "b", "c \\Flagged"]));
});

test("pairing again sees through what a server does to a message's bytes", async () => {
  const { home, sync, local } = await newUser();
  await sync();
  const texts = [
    mail("a") + "\n".repeat(2000),
    `${mail("b")}\0\r\r\n.\n`,
    `From a@b Mon\n${mail("c")}`,
    "",
  ];
  texts.forEach((text, index) => home.write(`Mail/inbox/${index + 1}`, text));
  await sync();
  await home.output("rm -r Mail/.mmh-sync");
  expect(await sync()).not.toMatch(ALTERS);
  expect(local("inbox").map(({ text }) => text)).toEqual(texts);
});

test("the run after a restore of the state deletes nothing", async () => {
  const { home, deliver, sync, there } = await newUser();
  await deliver("INBOX", "a", "b");
  await sync();
  await home.output("cp -r Mail/.mmh-sync old; mark 1 -seq flagged");
  await sync();
  await home.output("rm -r Mail/.mmh-sync; mv old Mail/.mmh-sync; rmm 2");
  expect(await home.run("mhsync")).toEqual(oneLine(/not deleting 1 message.*backup/));
  expect(await there("Trash")).toEqual([]);
  await sync();
  expect(await there("Trash")).toEqual(["b"]);
});

test("a state from a later version is left alone", async () => {
  const { home } = await newUser();
  home.write("Mail/.mmh-sync/work/state", '{"version":2}\n');
  expect(await home.run("mhsync")).toEqual(oneLine(/written by a later version/));
});

test("a new UIDVALIDITY pairs the messages again, and keeps the marks of both sides", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser();
  await phone.ask("CREATE Box");
  await deliver("Box", "a", "b");
  await phone.on("Box", "About", "STORE # +FLAGS (\\Seen)");
  await sync();
  await home.output("mark +Box 1 -seq unseen -seq todo");
  await phone.ask("SELECT INBOX");
  await phone.ask("DELETE Box");
  await phone.ask("CREATE Box");
  await phone.append("Box", mail("b"), "\\Seen \\Flagged");
  await phone.append("Box", mail("a"), "\\Seen");
  await sync();
  expect([here("Box"), await there("Box")]).toEqual([
    ["a", "b \\Flagged \\Seen"],
    ["b \\Flagged \\Seen", "a"],
  ]);
  expect(await home.output("pick todo")).toBe("1\n");
});

test("a missing .mh_sequences does not mean that all is read", async () => {
  const { home, deliver, sync, here } = await newUser();
  await deliver("INBOX", "a");
  await sync();
  await home.output("rm Mail/inbox/.mh_sequences");
  expect(await sync()).not.toMatch(ALTERS);
  expect(here("inbox")).toEqual(["a"]);
});

test("a new Unseen-Sequence takes the server's word", async () => {
  const { home, deliver, sync } = await newUser();
  await deliver("INBOX", "a");
  await sync();
  await home.output("sed -i 's/: unseen/: fresh/' .mh_profile");
  expect(await sync()).not.toMatch(ALTERS);
  expect(await home.output("pick fresh")).toBe("1\n");
});

test.each([
  ["APPEND", /APPENDUID/, "refile -file new +Sent", []],
  ["COPY", /COPYUID/, "refile 1 +Sent", ["MOVE"]],
  ["COPY to the trash", /COPYUID/, "rmm 1", ["MOVE"]],
  ["MOVE", /COPYUID/, "refile 1 +Sent", []],
] as const)(
  "when the answer to %s is lost, the message is not doubled",
  async (_, answer, command, hidden) => {
    const { home, relay, deliver, sync, here, there } = await newUser({ hidden: [...hidden] });
    await deliver("INBOX", "a");
    await sync();
    home.write("new", mail("b"));
    await home.output(command);
    relay.toClient = (text) =>
      answer.test(text) ? ((relay.toServer = () => undefined), undefined) : text;
    expect(await home.run("mhsync")).toEqual(oneLine(/closed the connection/));
    relay.toClient = relay.toServer = (text) => text;
    await sync();
    const all = [await there("INBOX"), await there("Sent"), await there("Trash")];
    expect(all.flat()).toHaveLength(command.includes("new") ? 2 : 1);
    expect(["inbox", "Sent", "Trash"].map(here)).toEqual(all);
  },
);

test("what another client has marked \\Deleted is not expunged", async () => {
  const { home, phone, deliver, sync } = await newUser({ hidden: ["MOVE"] });
  await deliver("INBOX", "theirs", "ours");
  await sync();
  await phone.on("INBOX", "About theirs", "STORE # +FLAGS (\\Deleted)");
  await home.output("rmm 2");
  await sync();
  expect(await phone.list("INBOX")).toMatchObject([{ text: mail("theirs") }]);
});

test("a listing that fails or stops short deletes nothing", async () => {
  const { home, relay, deliver, sync, here } = await newUser({ hidden: ["CONDSTORE"] });
  await deliver("INBOX", "a", "b");
  await sync();
  relay.toClient = (text) => text.replace(/^\* 2 FETCH.*\r\n/m, "");
  expect(await home.run("mhsync")).toEqual(oneLine(/\+inbox: the server listed only some/));
  relay.toClient = (text) => text.replace(/OK Fetch completed.*/g, "NO Try later");
  expect(await home.run("mhsync")).toEqual(oneLine(/refused to list \+inbox: Try later/));
  expect(here("inbox")).toEqual(["a", "b"]);
});

test("a refused message is named, a full mailbox is one line, and the rest goes on", async () => {
  const { home, deliver, sync, here, there } = await newUser();
  await sync();
  const sized = (name: string, size: number) =>
    mail(name) +
    "x"
      .repeat(99)
      .concat("\n")
      .repeat(size * 10);
  [sized("large", 60), mail("small")].forEach((text, index) =>
    home.write(`Mail/Sent/${index + 1}`, text),
  );
  await deliver("INBOX", "a");
  expect(await home.run("mhsync")).toEqual(oneLine(/refused message 1 of \+Sent: /));
  expect([await there("Sent"), here("inbox")]).toEqual([["small \\Seen"], ["a"]]);
  for (const number of [1, 3, 4, 5, 6]) home.write(`Mail/Sent/${number}`, sized(`n${number}`, 45));
  expect(await home.run("mhsync")).toEqual(oneLine(/refused new mail in \+Sent: .*[Qq]uota/));
  expect(here("Sent")).toHaveLength(6);
});

test("a message that the server cannot read is named, and the rest come", async () => {
  const { home, dovecot, user, deliver, sync, here } = await newUser();
  await deliver("INBOX", "a", "b", "c");
  const file = execFileSync("grep", ["-rl", "About b", dovecot.maildirOf(user)], {
    encoding: "utf8",
  }).trim();
  execFileSync("chmod", ["0", file]);
  expect(await home.run("mhsync")).toEqual(oneLine(/unable to fetch UID 2 of \+inbox/));
  expect(here("inbox")).toEqual(["a", "c"]);
  execFileSync("chmod", ["-R", "u+rw", dovecot.maildirOf(user)]);
  await sync();
  expect(here("inbox")).toEqual(["a", "c", "b"]);
});

test("a message that the disk cannot take is one line, and comes later", async () => {
  const { home, phone, deliver, sync, here } = await newUser();
  await phone.append("INBOX", mail("large") + "0123456789\n".repeat(4000));
  await deliver("INBOX", "small");
  expect(await home.run("ulimit -f 20; mhsync")).toEqual(
    oneLine(/unable to write in .*inbox: File too large/),
  );
  expect([here("inbox"), await home.output("ls -A Mail/inbox")]).toEqual([
    ["small"],
    ".mh_sequences\n1\n",
  ]);
  await sync();
  expect(here("inbox")).toEqual(["small", "large"]);
});

test("a wrong password or certificate is one line, and other accounts still sync", async () => {
  const { home, dovecot, user, deliver, here } = await newUser();
  await deliver("INBOX", "a");
  const add = (switches: string) =>
    home.output(
      `sed -i '/^account-bad/d; /^Path/a account-bad: -address t@bad.example -folder +bad ${switches}' .mh_profile`,
    );
  await add(`-imap imaps://${user}@127.0.0.1:${dovecot.imapsPort}`);
  expect(await home.run("mhsync")).toEqual(
    oneLine(/bad: TLS negotiation .* self.signed certificate/),
  );
  expect(here("inbox")).toEqual(["a"]);

  home.env.SSL_CERT_FILE = dovecot.certificate.certFile;
  await add(`-imap imap://${user}@127.0.0.1:${dovecot.imapPort} -credentials "command:echo wrong"`);
  expect(await home.run("mhsync")).toEqual(oneLine(/bad: 127.0.0.1 refused the login of user/));
  await add(`-imap imap://${user}@127.0.0.1:${dovecot.imapPort}`);
  const { stderr, status } = await home.run("mhsync -snoop -account bad");
  expect([status, here("bad/inbox")]).toEqual([0, ["a"]]);
  expect(stderr).toMatch(/STARTTLS[^]*AUTHENTICATE PLAIN \[hidden\]/);
  expect(stderr).not.toContain(PASSWORD);
});

test("no password is sent where STARTTLS is not offered", async () => {
  const { home, relay } = await newUser({ switches: "-tls" });
  relay.toClient = (text) => text.replace(" STARTTLS", "");
  expect(await home.run("mhsync")).toEqual(oneLine(/does not offer STARTTLS/));
  relay.toClient = (text) => text.replace("* OK", "* PREAUTH");
  expect(await home.run("mhsync")).toEqual(oneLine(/refused the connection/));
  expect(relay.said).toBe("");
});
