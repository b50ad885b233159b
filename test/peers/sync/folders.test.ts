import { ALTERS, FETCHES_BODY, mail, withDovecot } from "./setting.ts";

const newUser = withDovecot();

test("folders are created and renamed both ways, with what is below them", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser({ switches: "-folder +work" });
  await phone.ask("CREATE Lists");
  await phone.ask("CREATE Lists.mh");
  await deliver("Lists.mh", "a", "b");
  await sync();
  await home.output(
    "folder -create +work/Plans/café >/dev/null; folder -create +private >/dev/null",
  );
  await home.output("refile -src +work/Lists/mh 1 +work/Plans/café; mark 2 -seq todo -nopublic");
  await sync();
  expect(await there("Plans.caf&AOk-")).toEqual(["a"]);

  await phone.ask("SELECT INBOX");
  await phone.ask("RENAME Lists Groups");
  await home.output("mv Mail/work/Plans Mail/work/Ideas");
  expect(await sync()).not.toMatch(/APPEND|MOVE|BODY/);
  expect(await phone.mailboxes()).toEqual([
    "Groups",
    "Groups.mh",
    "INBOX",
    "Ideas.caf&AOk-",
    "Sent",
    "Trash",
  ]);
  expect([here("work/Groups/mh"), here("work/Lists/mh")]).toEqual([["b"], []]);
  expect(await home.output("folder -fast; pick todo")).toBe("work/Groups/mh\n2\n");
  expect(await sync()).not.toMatch(ALTERS);
});

test("with no -folder, a local folder goes up only with -create", async () => {
  const { home, phone, sync, there } = await newUser();
  await sync();
  home.write("Mail/notes/1", mail("a"));
  home.write("Mail/diary/1", mail("b"));
  expect(await sync()).not.toMatch(ALTERS);
  expect((await home.run("mhsync +notes")).stderr).toMatch(
    /\+notes is not a folder that is synced; -create/,
  );
  await sync("-create +notes");
  expect([await there("notes"), await phone.mailboxes()]).toEqual([
    ["a \\Seen"],
    ["INBOX", "Sent", "Trash", "notes"],
  ]);
});

test("a name from the server stays one name below the account's folder", async () => {
  const { home, phone, relay, deliver, sync } = await newUser({
    switches: "-folder +work -except Sent Trash",
  });
  const odd = { up: "../../up", dots: "..", slash: "a/b", escape: "&ABs-[2J", comma: ",1" };
  for (const name of ["2024", "INBOX.7", ...Object.keys(odd)]) {
    await phone.ask(`CREATE ${name}`);
    await deliver(name, "a");
  }
  // Dovecot would not have such names, so it is given others. Its delimiter becomes a bar.
  const swap = (text: string, from: string, to: string) => text.replaceAll(from, to);
  relay.toClient = (text) =>
    Object.entries(odd).reduce(
      (each, [plain, name]) =>
        each.replace(new RegExp(`("\\|"|STATUS) ${plain}\\b`, "g"), `$1 "${name}"`),
      swap(swap(text, '"."', '"|"'), "INBOX.7", "INBOX|7"),
    );
  relay.toServer = (text) =>
    Object.entries(odd).reduce(
      (each, [plain, name]) => swap(each, `"${name}"`, plain),
      swap(text, "INBOX|7", "INBOX.7"),
    );
  await sync();
  expect(await home.output("cd Mail; find . -name 1 | LC_ALL=C sort")).toBe(
    ["%1B[2J", "%2C1", "%2E.%2F..%2Fup", "%2E.", "%32024", "a%2Fb", "inbox/%37"]
      .map((name) => `./work/${name}/1\n`)
      .join(""),
  );
  expect(await sync()).not.toMatch(ALTERS);
});

test("-only and -except choose folders, and what they leave out is not deleted", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser({
    switches: "-only INBOX Lists/* -except Lists/noisy",
  });
  for (const name of ["Lists.mh", "Lists.noisy", "Other"]) await phone.ask(`CREATE ${name}`);
  for (const name of ["INBOX", "Lists.mh", "Lists.noisy", "Other"]) await deliver(name, name);
  await sync();
  expect(await home.output("folders -fast -recurse")).toBe("Lists\nLists/mh\ninbox\n");
  await home.output("rmm +inbox 1; sed -i s,Lists/noisy,Lists/**, .mh_profile");
  await sync();
  expect([await there("Trash"), await there("Lists.mh"), here("Lists/mh")]).toEqual([
    ["INBOX"],
    ["Lists.mh"],
    ["Lists.mh"],
  ]);
});

test("a folder that one side has deleted does not come back until it has mail again", async () => {
  const { home, phone, deliver, sync, here, there } = await newUser({ switches: "-folder +work" });
  for (const name of ["One", "Two"]) await phone.ask(`CREATE ${name}`);
  await deliver("One", "a");
  await sync();
  await phone.ask("DELETE One");
  await home.output("rmf -nointeractive +work/Two");
  await sync();
  expect(await sync()).not.toMatch(ALTERS);
  expect([home.read("Mail/work/One/,1"), await home.output("ls Mail/work")]).toEqual([
    mail("a"),
    "One\nSent\nTrash\ninbox\n",
  ]);
  home.write("Mail/work/One/1", mail("b"));
  await deliver("Two", "c");
  await sync();
  expect([await there("One"), here("work/Two")]).toEqual([["b \\Seen"], ["c"]]);
});

test("a server with no trash is given one", async () => {
  const { home, phone, relay, deliver, sync, there } = await newUser();
  await phone.ask("CREATE Other");
  relay.toClient = (text) =>
    text.replace(/^\* (LIST|STATUS) .*\bTrash\b.*\r\n/gm, (line) =>
      /CREATE/.test(relay.said) ? line : "",
    );
  relay.toServer = (text) => text.replace('CREATE "Trash"', "NOOP");
  await deliver("INBOX", "a");
  await sync();
  await home.output("rmm 1");
  expect(await sync()).toMatch(/CREATE "Trash"/);
  expect(await there("Trash")).toEqual(["a"]);
  expect(await sync()).not.toMatch(FETCHES_BODY);
});

test.each([
  ["RENAME A B", "mkdir B; cp ../../x B/1", { B: ["x \\Seen", "a"] }],
  ["CREATE B", "mv A B", { A: [], B: ["a"] }],
  ["DELETE A", "mv A B", { B: ["a"] }],
  ["RENAME A B", "mkdir A/new; cp ../../x A/new/1", { B: ["a"], "B.new": ["x \\Seen"] }],
  ["CREATE A.new", "mv A B", { B: ["a"], "B.new": [] }],
])("%s there, and %s here", async (command, line, expected) => {
  const { home, phone, deliver, sync, here, there } = await newUser({
    switches: "-folder +work -except Sent",
  });
  await phone.ask("CREATE A");
  await deliver("A", "a");
  await sync();
  home.write("x", mail("x"));
  await phone.ask(command);
  await home.output(`cd Mail/work; ${line}`);
  await sync("-confirm");
  expect(await sync("+work")).not.toMatch(ALTERS);
  expect(await phone.mailboxes()).toEqual([...Object.keys(expected), "INBOX", "Sent", "Trash"]);
  for (const [name, messages] of Object.entries<string[]>({ ...expected, Trash: [] })) {
    const both = [await there(name), here(`work/${name.replace(".", "/")}`)];
    expect(both.map((each) => each.sort())).toEqual(Array(2).fill(messages.toSorted()));
  }
});

test("mail that is filed where the sync does not reach is not trashed", async () => {
  const { home, phone, deliver, sync, there } = await newUser({
    switches: "-folder +work -except Old",
  });
  await phone.ask("CREATE Old");
  await deliver("INBOX", "a", "b");
  await sync();
  await home.output("mkdir Mail/work/Old Mail/work/v1.2; refile 1 +work/Old; refile 2 +work/v1.2");
  expect((await home.run("mhsync")).stderr).toBe(
    'mhsync: work: +work/v1.2: the server cannot have such a name with "."; rename the folder\n',
  );
  expect([await there("INBOX"), await there("Old"), await there("Trash")]).toEqual([
    ["b"],
    ["a"],
    [],
  ]);
  await home.output("mv Mail/work/v1.2 Mail/work/v1");
  expect(await sync()).toMatch(/UID MOVE 2 "v1"/);
});

test("private sequences follow a folder that is renamed here", async () => {
  const { home, phone, deliver, sync, there } = await newUser({ profile: "mh-sequences:\n" });
  await phone.ask("CREATE A");
  await deliver("A", "a");
  await sync();
  await home.output("mv Mail/A Mail/B");
  await sync();
  expect([await there("B"), await home.output("pick +B unseen")]).toEqual([["a"], "1\n"]);
});
