import { Keyring, message, multipart, steps, text } from "../support/keyring.ts";
import { encrypted, signed } from "./mail.ts";

const keys = new Keyring();
const inbox: Record<string, string> = { profile: "Msg-Protect: 644\n" };

beforeAll(() => {
  keys.addKey("Ada <ada@example.org>");
  keys.addKey("Bo <bo@example.org>");
  const secret = encrypted(keys, text("Secret."));
  const contents = [
    secret,
    encrypted(keys, `Subject: inside\n${signed(keys, text("Secret."))}`),
    text(keys.gpg("-r ada@example.org --encrypt", "Secret.\n")),
    multipart("mixed", text("What does this say?"), secret),
    encrypted(keys, multipart("mixed", text("What does this say?"), secret)),
    signed(keys, text("Open.")),
    signed(keys, text("Open.")).replace("Open", "Opon"),
    text("Plain."),
  ];
  contents.forEach((content, index) => (inbox[`Mail/inbox/${index + 1}`] = message(content)));
});

describe.each(["nmh", "mmh"])("in the %s dialect", (dialect) => {
  const REPL = `repl -whatnowproc true ${dialect === "nmh" ? "-format" : ""}`;

  test("a reply quotes what was wholly encrypted, in a private draft that is encrypted too", () =>
    steps(
      keys.home(inbox, dialect),
      `
      $ for n in 1 3; do ${REPL} $n; done; cd Mail/drafts; grep 'Enc\\|Secret\\|PGP' 1 2; stat -c %a 1
      1:Enc: yes
      1:> Secret.
      2:Enc: yes
      2:> Secret.
      600
      $ ${REPL} 1 -noencrypt; ${REPL} 6; grep 'Enc\\|Open' Mail/drafts/[34]
      Mail/drafts/3:Enc: no
      Mail/drafts/4:> Open.
      `,
    ));

  test("no named file holds the clear text while the draft is made", async () => {
    const profile = "mhlproc: $HOME/spy\nformatproc: $HOME/spy\n";
    const home = keys.home({ ...inbox, "tmp/": "", filter: "body:format\n" }, dialect);
    const path = dialect === "nmh" ? ".mh_profile" : ".mmh/profile";
    home.write(path, (home.read(path) + profile).replaceAll("$HOME", home.path));
    home.write("spy", '#!/bin/sh\ngrep -r Secret "$HOME/tmp" >> "$HOME/seen"; cat\n', 0o755);
    home.env.TMPDIR = `${home.path}/tmp`;
    await home.output("repl 1 -filter ./filter -whatnowproc true");
    await home.output("forw 1 -filter ./filter -whatnowproc true");
    for (const draft of [1, 2]) expect(home.read(`Mail/drafts/${draft}`)).toContain("Secret.");
    expect(home.read("seen")).toBe("");
  });

  test("ciphertext that someone has put beside their own text is not read back to them", async () => {
    const home = keys.home(inbox, dialect);
    for (const line of [`${REPL} 4`, `${REPL} 5`, "forw -whatnowproc true -nomime 4"]) {
      expect((await home.run(line)).stderr).toContain(
        "only a part is encrypted, and is not quoted",
      );
    }
    expect(JSON.stringify(home.snapshot())).not.toContain("Secret");
  });

  test("a protected Subject stays protected in the reply", async () => {
    const home = keys.home({ ...inbox, answers: "send\n" }, dialect);
    await home.output("repl 2 < answers");
    expect(home.read("out/1")).toMatch(/^Subject: \.\.\.$/m);
    expect(home.read("out/1")).not.toContain("inside");
    expect(await home.output("show -file out/1")).toMatch(/^Subject: Re: inside/m);
  });

  test.each(["-mime", "-nomime", "-format"])(
    "forw %s sends what was inside, encrypted anew",
    async (how) => {
      const home = keys.home(
        { ...inbox, answers: "edit sed -i s/^To:.*/To:bo@example.org/\nsend\n" },
        dialect,
      );
      await home.output(`forw 1 ${how} < answers`);
      expect(keys.gpg("--decrypt", /-----BEGIN[^]*-----\n/.exec(home.read("out/1"))[0])).toContain(
        "Secret.",
      );
      expect(JSON.stringify(home.snapshot())).not.toContain("Secret");
    },
  );

  test("mhpgp succeeds only on a good signature or a clean decryption", () =>
    steps(
      keys.home(inbox, dialect),
      `
      $ mhpgp 6
      [[ OpenPGP good signature from Bo <bo@example.org> ]]
      $ mhpgp +inbox 7
      [[ OpenPGP BAD signature. This is not what was signed ]]
      ? 1
      $ mhpgp 8
      ! mhpgp: I can't find a PGP or S/MIME message there
      ? 1
      $ mhpgp 1 2
      ! mhpgp: only one message at a time!
      ? 1
      $ mhpgp $HOME/Mail/inbox/3 > shown && grep Secret shown
      Secret.
      $ mhpgp -json 2
      {"folder":"inbox","number":2,"ok":true,"layers":[{"system":"OpenPGP","whole":true,"decryption":"decrypted","signatures":[]},{"system":"OpenPGP","whole":true,"decryption":null,"signatures":[{"verdict":"good","key":"[..]","signer":"Bo <bo@example.org>","certified":true}]}]}
      $ mhpgp -write 2 > /dev/null; stat -c %a Mail/inbox/9; grep 'Secret\\|^Enc\\|^Subject' Mail/inbox/9; mhpgp 9
      600
      Subject: inside
      Enc: yes
      Secret.
      [[ OpenPGP good signature from Bo <bo@example.org> ]]
      `,
    ));
});

test("an encrypted invitation is answered, and the answer is encrypted", async () => {
  const event =
    "UID:1\nDTSTART:20300101T100000Z\nORGANIZER:mailto:bo@example.org\nATTENDEE:mailto:ada@example.org";
  const calendar = `BEGIN:VCALENDAR\nMETHOD:REQUEST\nBEGIN:VEVENT\n${event}\nEND:VEVENT\nEND:VCALENDAR\n`;
  const invitation = message(encrypted(keys, `Content-Type: text/calendar\n\n${calendar}`));
  const home = keys.home({ "Mail/inbox/1": invitation, answers: "send\n" });
  await home.output("repl 1 -accept < answers");
  expect(keys.gpg("--decrypt", home.read("out/1"))).toContain("ACCEPTED");
  expect(home.read("out/1")).not.toContain("ACCEPTED");
});

test("a message that a draft in clear encloses stays encrypted", async () => {
  const home = keys.home({ ...inbox, draft: "To: bo@example.org\n\n#forw +inbox 1\n" });
  await home.output("mhbuild draft");
  expect(home.read("draft")).toContain("BEGIN PGP MESSAGE");
});

test("scan and pick run gpg only with -decrypt, and the index never holds what they read", async () => {
  const home = keys.home(inbox);
  home.write("bin/gpg", '#!/bin/sh\necho >> "$HOME/ran"\nPATH=${PATH#*:} exec gpg "$@"\n', 0o755);
  home.env.PATH = `${home.path}/bin:${home.env.PATH}`;
  await steps(
    home,
    `
    $ mmh index > /dev/null; scan > listing; scan -json > listing; pick -words Secret; ls ran
    0
    ! pick: no messages match specification
    ! ls: [..]
    ? 2
    $ pick -decrypt -search Secret | xargs; pick -decrypt -subject inside -format '=%(msg) %{subject}'
    1 2 3 4 5
    2 inside
    $ scan -decrypt 1-3 -format '%{subject}: %(preview)' | cut -c1-15
    outside: Secret
    inside: Secret.
    outside: Secret
    $ mhpgp -write 1 > listing; mmh index > listing; pick -words Secret
    9
    $ grep -rli --exclude=code secret .
    ./Mail/inbox/9
    `,
  );
});
