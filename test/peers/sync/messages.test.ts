import { ALTERS, type Extension, FETCHES_BODY, mail, withDovecot } from "./setting.ts";

const newUser = withDovecot();
const NMH = "/usr/bin/mh";

const SERVERS: Extension[][] = [
  [],
  ["MOVE"],
  ["UIDPLUS"],
  ["CONDSTORE"],
  ["QRESYNC"],
  ["MOVE", "UIDPLUS", "CONDSTORE", "QRESYNC", "LIST-STATUS", "LITERAL+"],
];

test.each(SERVERS.map((hidden) => [hidden]))("a day on both sides, without %j", async (hidden) => {
  const { home, phone, deliver, sync, here, there } = await newUser({ hidden });
  await phone.ask("CREATE Archive");
  await deliver("INBOX", "a", "b", "c", "d", "e", "f");
  await phone.on("INBOX", "About b", "STORE # +FLAGS (\\Seen \\Flagged)");
  expect(await sync()).not.toMatch(ALTERS);
  expect(here("inbox")).toEqual(["a", "b \\Flagged \\Seen", "c", "d", "e", "f"]);
  expect([home.read("Mail/inbox/1"), await home.output("pick cur")]).toEqual([mail("a"), "1\n"]);

  await home.output("show 1 >/dev/null; mark 1 -seq replied; mark 2 -seq flagged -delete");
  await home.output("refile 1 2 3 +Archive; show 4 >/dev/null; rmm 4");
  expect(await sync()).not.toMatch(/APPEND/);
  expect(await there("INBOX")).toEqual(["e", "f"]);
  expect(await there("Archive")).toEqual(["a \\Answered \\Seen", "b \\Seen", "c"]);
  expect(await there("Trash")).toEqual(["d \\Seen"]);
  expect([here("Archive"), here("Trash")]).toEqual([await there("Archive"), ["d \\Seen"]]);

  await home.output("mark +inbox 5 -seq todo");
  await phone.on("INBOX", "About e", "STORE # +FLAGS (\\Flagged)");
  await phone.on("INBOX", "About e", "MOVE # Archive");
  await phone.on("INBOX", "About f", "STORE # +FLAGS (\\Deleted)");
  await phone.on("INBOX", "About f", "EXPUNGE #");
  await phone.on("Archive", "About a", "STORE # -FLAGS (\\Seen)");
  expect(await sync()).not.toMatch(FETCHES_BODY);
  expect(here("Archive")).toEqual(["a \\Answered", "b \\Seen", "c", "e \\Flagged"]);
  expect(await home.output("pick +Archive todo")).toBe("4\n");
  expect([here("inbox"), home.read("Mail/inbox/,6")]).toEqual([[], mail("f")]);

  home.write("new", mail("g"));
  await home.output("rcvstore +inbox < new; refile -link -src +Archive 3 +inbox");
  expect((await sync()).match(/APPEND/g)).toHaveLength(1);
  expect((await there("INBOX")).sort()).toEqual(["c", "g"]);
  expect(await home.output("mhsync -json")).toBe("");
});

test("packing, sorting, annotating and a restore from tar send nothing", async () => {
  const { home, phone, deliver, sync, here } = await newUser();
  await deliver("INBOX", "c", "b", "a", "a");
  await phone.on("INBOX", "About b", "STORE # +FLAGS (\\Flagged)");
  await sync();
  for (const command of [
    "mv Mail/inbox/1 Mail/inbox/9; mark 9 -seq unseen; folder -pack",
    `${NMH}/sortm -textfield subject -limit 0 2>/dev/null`,
    `anno 1 -component Note -text x; ${NMH}/anno 3 -component Note -text y -noinplace`,
    "tar cf mail.tar Mail; rm -r Mail; tar xf mail.tar; refile 4 +inbox",
    "cp -r Mail copy; rm -r Mail; mv copy Mail",
  ]) {
    await home.output(command);
    const said = await sync();
    expect([command, ALTERS.test(said), FETCHES_BODY.test(said)]).toEqual([command, false, false]);
  }
  expect(here("inbox").sort()).toEqual(["a", "a", "b \\Flagged", "c"]);
});

test("nmh's refile and rmm, and mv, are moves, and remove no flag", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser();
  await phone.ask("CREATE Archive");
  await deliver("INBOX", "a", "b", "c");
  await phone.on("INBOX", "About", "STORE # +FLAGS (\\Flagged)");
  await sync();
  await home.output(`${NMH}/refile 1 +Archive; ${NMH}/rmm 2; mv Mail/inbox/3 Mail/Archive/7`);
  expect(await sync()).not.toMatch(/APPEND/);
  expect(await there("Archive")).toEqual(["a \\Flagged \\Seen", "c \\Flagged"]);
  expect([here("Archive"), await there("Trash")]).toEqual([
    await there("Archive"),
    ["b \\Flagged"],
  ]);
});

test("undo after a sync brings a message back from the trash, and from a folder", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser();
  await phone.ask("CREATE Archive");
  await deliver("INBOX", "a", "b");
  await sync();
  await home.output("rmm 1; refile 2 +Archive");
  await sync();
  await home.output("mmh undo; mmh undo");
  expect(await sync()).not.toMatch(/APPEND/);
  expect((await there("INBOX")).sort()).toEqual(["a", "b"]);
  expect([await there("Trash"), await there("Archive"), here("Trash")]).toEqual([[], [], []]);
});

test("messages that share or lack a Message-ID stay apart", async () => {
  const { home, phone, sync, local } = await newUser();
  await phone.ask("CREATE Archive");
  const texts = ["1", "2", "3"].map((body) => `Subject: same\n\n${body}\n`);
  for (const text of texts) await phone.append("INBOX", text);
  await sync();
  await phone.on("INBOX", "\n3", "MOVE # Archive");
  await phone.on("INBOX", "\n1", "MOVE # Trash");
  await home.output("mark 2 -seq flagged");
  await sync();
  const folders = ["Trash", "inbox", "Archive"].map((name) => local(name).map(({ text }) => text));
  expect(folders).toEqual(texts.map((text) => [text]));
  expect(await phone.list("INBOX")).toMatchObject([{ flags: ["\\Flagged"] }]);
});

test("bytes go up and come down as they are, but for line ends and an mbox separator", async () => {
  const { home, phone, sync, local } = await newUser();
  const large = `Subject: large\n\n${"0123456789 \xe9\xff\n.\n".repeat(150_000)}no end`;
  await phone.append("INBOX", large);
  await sync();
  expect(local("inbox")[0].text === large).toBe(true);
  home.write("Mail/Sent/1", Buffer.from(`From ada Thu Jan  1 00:00:00 2026\n${large}!`, "latin1"));
  home.write("Mail/Sent/2", "To: bo@post.example\n--------\ndraft\n");
  home.write("Mail/Sent/3", "To: bo@post.example\nEnc: yes\n--------\nsecret\n");
  await sync();
  const [first, ...rest] = (await phone.list("Sent")).map(({ text }) => text);
  expect([first === `${large}!`, rest]).toEqual([true, ["To: bo@post.example\n\ndraft\n"]]);
  expect(await sync()).not.toMatch(ALTERS);
});

test("keywords are shared only if they are named", async () => {
  const { home, phone, deliver, sync, there } = await newUser({ switches: "-keywords todo" });
  await deliver("INBOX", "a", "b");
  await phone.on("INBOX", "About a", "STORE # +FLAGS (todo other)");
  await sync();
  await home.output("mark 2 -seq todo -seq mine");
  await sync();
  expect(await there("INBOX")).toEqual(["a other todo", "b todo"]);
  expect(await home.output("mark -list -seq todo -seq other")).toBe("todo: 1-2\nother: \n");
});

test("-since bounds the first download, and a wider one brings the rest", async () => {
  const { home, phone, sync, here, there } = await newUser({ switches: '-since "1 Jan 2020"' });
  await phone.append("INBOX", mail("old"), "", "01-Jan-2019 00:00:00 +0000");
  await phone.append("INBOX", mail("recent"), "", "01-Jan-2021 00:00:00 +0000");
  await sync();
  await phone.append("INBOX", mail("late"), "", "01-Jan-2018 00:00:00 +0000");
  await sync();
  expect([here("inbox"), await there("INBOX")]).toEqual([
    ["recent", "late"],
    ["old", "recent", "late"],
  ]);
  await home.output("sed -i s/2020/2010/ .mh_profile");
  await sync();
  expect(here("inbox")).toEqual(["recent", "late", "old"]);
});

test("-dryrun shows the plan and changes nothing; -json tells what was done", async () => {
  const { home, relay, deliver, sync } = await newUser({ switches: "-except Sent Trash" });
  await deliver("INBOX", "a", "b");
  expect(await home.output("mhsync -dryrun")).toBe(
    "work: create +inbox here\nwork: download +inbox UID 1\nwork: download +inbox UID 2\n",
  );
  expect(home.snapshot("Mail")).toEqual({});
  await sync();
  await home.output("mark 1 -seq flagged; rmm 2");
  const before = home.snapshot("Mail");
  await home.output("mhsync -dryrun");
  expect([home.snapshot("Mail"), ALTERS.test(relay.said)]).toEqual([before, false]);
  const lines = (await home.output("mhsync -json")).trim().split("\n");
  const common = { account: "work", side: "server", folder: "inbox" };
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { ...common, action: "trash", uid: 2 },
    { ...common, action: "mark", number: 1, uid: 1, add: ["\\Flagged"], remove: [] },
  ]);
});

test("rules file new mail on both sides, and -exec hears of it", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser();
  await phone.ask("CREATE Lists");
  home.write("Mail/rules", "-subject list -refile +Lists\n");
  await deliver("INBOX", "list", "own");
  await sync(`-rules -exec 'echo $MMH_ACCOUNT $MMH_COUNT >heard'`);
  expect([here("Lists"), await there("Lists"), await there("INBOX")]).toEqual([
    ["list"],
    ["list"],
    ["own"],
  ]);
  expect(home.read("heard")).toBe("work 2\n");
});

test("inc -account lists the inbox's new mail, and takes a refile for a move", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser({ switches: "-folder +work" });
  await phone.ask("CREATE Archive");
  await deliver("INBOX", "a");
  await sync();
  await home.output("refile -src +work/inbox 1 +work/Archive");
  await deliver("INBOX", "b", "c");
  await deliver("Sent", "s");
  expect(await home.output("inc -account work -format '%(msg)%<(cur)+%> %{subject}'")).toBe(
    "Incorporating new mail into work/inbox...\n\n1+ b\n2 c\n",
  );
  expect([await there("Archive"), here("work/Sent")]).toEqual([["a"], []]);
  expect(await home.run("inc -account work")).toMatchObject({
    stderr: "inc: no mail to incorporate\n",
    status: 1,
  });
});
