import { crlf, Keyring, steps } from "../support/keyring.ts";

const keys = new Keyring();
const subkeys: Record<string, string> = {};
const FROM = "From: Ada <ada@example.org>\n";
let twin: string;

beforeAll(() => {
  for (const name of ["ada", "bo", "cy", "di"]) {
    const listing = keys.gpg(`--with-colons -k ${keys.addKey(`${name} <${name}@example.org>`)}`);
    subkeys[/^sub(?::[^:]*){3}:(\w+)/m.exec(listing)[1]] = name;
  }
  keys.addKey("old <old@example.org>", { day: "20200101" });
  keys.addKey("twin <twin@example.org>");
  twin = keys.addKey("other twin <twin@example.org>");
});

const draft = (fields: string, body = "Secret.\n") =>
  `${FROM}${fields}\nSubject: plan\n--------\n${body}`;
const armour = (mail: string) => /-----BEGIN PGP[^]*-----END PGP \w+-----\n/.exec(mail)[0];
const decrypted = (mail: string) => keys.gpg("--decrypt", armour(mail));

function readersOf(mail: string) {
  const status = keys.gpg("--status-fd 1 --list-only --decrypt", armour(mail));
  return Array.from(status.matchAll(/ENC_TO (\w+)/g), ([, id]) => subkeys[id] ?? "other").sort();
}

/** Has gpg check the parts of a multipart/signed, and gives the first. */
function verified(mail: string) {
  const [, content] = mail.split(`\n--${/boundary="(.*?)"/.exec(mail)[1]}\n`);
  keys.run("sh", ["-c", "cat > signature"], armour(mail));
  expect(keys.gpg("--status-fd 1 --verify signature -", crlf(content))).toContain("GOODSIG");
  return content;
}

describe.each(["nmh", "mmh"])("in the %s dialect", (dialect) => {
  const home = (text: string, files = {}) =>
    keys.home(
      { "Mail/drafts/1": text, "Mail/drafts/.mh_sequences": "cur: 1\n", ...files },
      dialect,
    );
  const SEND = dialect === "nmh" ? "send -draftfolder +drafts 1" : "send";

  test("Enc puts text and attachments inside, for the recipients and for me, and leaves none in clear", async () => {
    const fields = "To: bo@example.org\nCc: cy@example.org\nFcc: +sent\nEnc:\nAttach: ./plan.txt";
    const here = home(draft(fields), { "plan.txt": "Attached.\n" });
    await here.output(SEND);
    const mail = here.read("out/1");
    expect(readersOf(mail)).toEqual(["ada", "bo", "cy"]);
    expect(decrypted(mail)).toMatch(/Secret\.\r\n[^]*plan\.txt[^]*Attached\./);
    expect(keys.gpg("--status-fd 1 --decrypt", armour(mail))).toMatch(/GOODSIG \w+ ada/);
    expect(mail).not.toMatch(/^(Enc|Attach):|plan\.txt/m);
    expect(here.read("Mail/sent/1")).toBe(mail);
    expect(JSON.stringify(here.snapshot())).not.toContain("Secret");
    const kept = here.read(dialect === "nmh" ? "Mail/drafts/,1" : "Mail/trash/1");
    expect([readersOf(kept), decrypted(kept)]).toEqual([
      ["ada"],
      expect.stringContaining("Secret."),
    ]);
  });

  test("each blind recipient's key is in their copy alone", async () => {
    const here = home(draft("To: bo@example.org\nBcc: cy@example.org, di@example.org\nEnc: yes"));
    await here.output(SEND);
    const copies = [1, 2, 3].map((number) => here.read(`out/${number}`));
    expect(copies.map(readersOf).join(" ")).toBe("ada,bo ada,cy ada,di");
    expect(copies[0] + decrypted(copies[0])).not.toMatch(/cy@|di@/);
    expect(copies[1] + decrypted(copies[1])).not.toContain("di@");
    for (const copy of copies) expect(decrypted(copy)).toContain("Secret.");
  });

  test("what is signed has nothing that a relay would alter, and reads as it was written", async () => {
    const body = "From here  \ncaf\xc3\xa9\t\n-- \nAda";
    const enclosed = "From x\nSubject: \nFrom: bo@example.org\n\nFrom d\xe9j\xe0 \n";
    const attach = dialect === "nmh" ? "" : "Attach: +inbox 1\n";
    const here = home(draft(`${attach}To: bo@example.org\nSign: yes`, body), {
      "Mail/inbox/1": enclosed,
    });
    if (!attach)
      await here.output(
        'printf "\\n#forw [forwarded message] +$HOME/Mail/inbox 1\\n" >> Mail/drafts/1',
      );
    await here.output(SEND);
    const mail = here.read("out/1");
    expect(mail).toMatch(/micalg=pgp-sha(256|512)/);
    expect(verified(mail)).toContain("message/rfc822");
    expect(verified(mail)).not.toMatch(/[^\0-\x7f]|[ \t]$|^From /m);
    const shown = await here.output("show -file out/1");
    expect(shown).toContain("good signature from ada");
    expect(shown).toContain("From here  \ncafé\t\n-- \nAda\n");
  });

  test("a missing, expired or ambiguous key stops the send and keeps the draft", async () => {
    const text = draft(
      "To: bo@example.org, no@example.org, old@example.org\nBcc: twin@example.org\nEnc: yes",
    );
    const here = home(text);
    const { stderr, status } = await here.run(SEND);
    expect(status).toBe(1);
    expect(stderr).toContain(
      "there is no OpenPGP key for <no@example.org>; the OpenPGP key for <old@example.org> has expired; " +
        "<twin@example.org> has several OpenPGP keys: name one in pgpkeys\n",
    );
    expect([here.read("Mail/drafts/1"), here.snapshot("out")]).toEqual([text, {}]);
  });

  test("pgpkeys names the key of a recipient, and MMHPGPKEY and Pgpkey my own", async () => {
    const pgpkeys = `# a comment\n${twin}  twin@example.org\ncy@example.org\tNo@Example.org\n`;
    const here = home(draft("To: twin@example.org, no@example.org\nEnc: yes"), {
      [dialect === "nmh" ? "Mail/pgpkeys" : ".mmh/pgpkeys"]: pgpkeys,
      profile: "Pgpkey: bo@example.org\n",
    });
    await here.output(
      "cp Mail/drafts/1 a; cp a b; mhsign -e a; MMHPGPKEY=di@example.org mhsign -e b",
    );
    expect(readersOf(here.read("a"))).toEqual(["bo", "cy", "other"]);
    expect(readersOf(here.read("b"))).toEqual(["cy", "di", "other"]);
  });

  test("post, spost, mhmail and a postproc of the user's all send it encrypted", async () => {
    const mhmail = "mhmail bo@example.org -headerfield Enc:yes -body Secret.";
    const here = home(`${FROM}To: bo@example.org\nEnc: yes\n\nSecret.\n`);
    const profile = dialect === "nmh" ? ".mh_profile" : ".mmh/profile";
    here.write(
      "poster",
      '#!/bin/sh\nfor last; do :; done\nexec "$HOME/sendmail" < "$last"\n',
      0o755,
    );
    const lines = ["post Mail/drafts/1", "spost Mail/drafts/1", mhmail];
    for (const line of lines) await here.output(line);
    await here.output(`echo "postproc: $HOME/poster" >> ${profile}`);
    for (const line of [mhmail, SEND]) await here.output(line);
    const sent = Object.values(here.snapshot("out"));
    expect(sent.map((mail) => readersOf(mail).join())).toEqual(Array(5).fill("ada,bo"));
    expect(sent.join()).not.toContain("Secret");
  });

  test("sign and encrypt at What now? take no abbreviation from send and edit", async () => {
    const here = home(draft("To: bo@example.org"), {
      answers: "encrypt\ne\nenc -off\nsi\nsign x\ns\n",
    });
    const { stderr } = await here.run("comp -use < answers");
    expect(stderr).toBe("whatnow: usage: sign [-[no]smime | -off]\n");
    expect(verified(here.read("out/1"))).toContain("Secret.");
  });
});

test("the switches become fields, and send's are remembered if it fails", () =>
  steps(
    keys.home(),
    `
    $ comp -sign -encrypt -smime -nowhatnowproc; grep -i '^\\(sign\\|enc\\|smime\\)' Mail/drafts/1
    Sign: yes
    Enc: yes
    Smime: yes
    $ comp -to no@example.org -nowhatnowproc; send ./Mail/drafts/2 -encrypt; grep Enc Mail/drafts/2
    Enc: yes
    ! post: there is no OpenPGP key for <no@example.org>
    ! send: message not delivered to anyone
    $ send ./Mail/drafts/2 -noencrypt
    ! send: the draft asks to be encrypted: to send it in clear, take that field out
    ? 1
    $ ls out
    `,
  ));

test("a draft that asks for encryption is not passed on, nor mailed back by a failed push", () =>
  steps(
    keys.home({
      "Mail/inbox/1": draft("To: no@example.org\nEnc: yes"),
      resent: "Resent-From: ada@example.org\nResent-To: bo@example.org\n",
    }),
    `
    $ rcvdist bo@example.org < Mail/inbox/1
    ! post: the message asks to be encrypted, and would be passed on in clear: use forw
    ? 1
    $ mhdist=1 mhaltmsg=Mail/inbox/1 send ./resent -encrypt
    ! send: a message that is passed on cannot be signed or encrypted: use forw
    ? 1
    $ send -push -unattended $HOME/Mail/inbox/1; grep 'Secret\\|key' out/1
    sendmail -t -i
    post: there is no OpenPGP key for <no@example.org>
    `,
  ));

test("an account names its key and signs unless told not to", async () => {
  const profile = "account-home: -address ada@example.org -sign -key cy@example.org\n";
  const here = keys.home({
    profile,
    a: draft("To: no@example.org"),
    b: draft("To: no@example.org"),
  });
  await here.output("send ./a; send ./b -nosign");
  expect(await here.output("show -file out/1")).toContain("Signed by cy <cy@example.org>");
  expect(here.read("out/2")).not.toMatch(/signed|Sign:/);
});

test("a key that stays locked, or no gpg at all, sends nothing", async () => {
  const locked = keys.addKey("locked <locked@example.org>", { passphrase: "x" });
  const here = keys.home({
    a: draft("To: bo@example.org\nSign: yes"),
    profile: `Pgpkey: ${locked}\n`,
  });
  expect((await here.run("post a")).stderr).toBe(
    `post: gpg could not sign: the key ${locked} was not unlocked\n`,
  );
  here.env.PATH = "/nonexistent";
  expect((await here.run("post a")).stderr).toBe(
    "post: OpenPGP needs gpg, which is not installed\n",
  );
  expect(here.snapshot("out")).toEqual({});
});

test("mhsign replaces a draft, inline unless it is or must be MIME, and keeps the old one", async () => {
  const plain = draft("To: bo@example.org");
  const files = { a: plain, b: plain, c: plain, d: draft("To: bo@example.org\nAttach: ./a.orig") };
  const here = keys.home({ ...files, e: draft("Bcc: bo@example.org") });
  await here.output("mhsign a; mhsign -encrypt b; mhsign -mime c; mhsign d");
  const head = plain.replace("Secret.\n", "");
  expect(here.read("a")).toContain(`${head}-----BEGIN PGP SIGNED MESSAGE-----`);
  expect(here.read("b")).toBe(head + armour(here.read("b")));
  expect([decrypted(here.read("a")), decrypted(here.read("b"))]).toEqual([
    "Secret.\n",
    "Secret.\n",
  ]);
  expect(verified(here.read("c"))).toBe(
    'Content-Type: text/plain; charset="us-ascii"\n\nSecret.\n',
  );
  expect(verified(here.read("d"))).toContain("a.orig");
  expect(here.read("a.orig")).toBe(plain);
  expect((await here.run("mhsign -encrypt e")).stderr).toContain("not supported for Bcc");
});
