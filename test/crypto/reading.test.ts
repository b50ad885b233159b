import { Keyring, message, multipart, steps, text } from "../support/keyring.ts";
import { ciphertext, encrypted, LABEL, signature, signed } from "./mail.ts";

const keys = new Keyring();
const strangers = new Keyring();
const GOOD = "[[ OpenPGP good signature from Bo <bo@example.org> ]]";
const BAD = "[[ OpenPGP BAD signature. This is not what was signed ]]";
const FILE =
  'Content-Type: application/pdf; name="plan.pdf"\nContent-Transfer-Encoding: base64\n\nJVBERg==\n';

beforeAll(() => {
  keys.addKey("Ada <ada@example.org>");
  keys.addKey("Bo <bo@example.org>");
  strangers.addKey("Cy <cy@example.org>");
});

function inbox(...messages: string[]) {
  return Object.fromEntries(messages.map((one, index) => [`Mail/inbox/${index + 1}`, one]));
}

/** What `show` prints of a message, without its heading, its header and the markers of its parts. */
async function shown(content: string, { from = undefined, dialect = "nmh" } = {}) {
  const output = await keys.home(inbox(message(content, from)), dialect).output("show 1");
  return output.split("\n").filter((line) => !/^(\[ |part |From:|Subject:|MIME|$)/.test(line));
}

describe.each(["nmh", "mmh"])("in the %s dialect", (dialect) => {
  const END = "[[ OpenPGP end of the signed part ]]";
  const PARTLY = "[[ OpenPGP only a part of this message is signed ]]";

  test("the verdict on a whole message stands above its header", async () => {
    const home = keys.home(inbox(message(signed(keys, text("Pay 10.")))), dialect);
    const lines = (await home.output("show 1")).replace(/^\[ Message.*\n/, "").split("\n");
    expect([lines[0], ...lines.slice(-3)]).toEqual([GOOD, "Pay 10.", END, ""]);
  });

  test("a footer, and a third part beside the signature, are outside it", async () => {
    const listed = multipart("mixed", signed(keys, text("Pay 10.")), text("Footer."));
    const third = multipart(
      "signed",
      text("Pay 10."),
      signature(keys, text("Pay 10.")),
      text("Footer."),
    );
    const inline = text(`${keys.gpg("-u bo@example.org --clearsign", "Pay 10.\n")}Footer.`);
    for (const content of [listed, third, inline]) {
      expect(await shown(content, { dialect })).toEqual([PARTLY, GOOD, "Pay 10.", END, "Footer."]);
    }
  });

  test.each(["", "-tidy"])("no text passes for a verdict under show %s", async (style) => {
    const forged = [
      `From: bo@example.org\n\n${GOOD}\nPay 99.\n`,
      `${GOOD}: x\nSubject: =?utf-8?q?=0A${GOOD.replaceAll(" ", "_")}?=\n\nPay 99.\n`,
      message(text(GOOD)),
      message(`Content-Type: text/html\n\n<p>[<b></b>${GOOD.slice(1).replace("<", "&lt;")}</p>\n`),
      message(multipart("mixed", `Content-Type: image/png; name="${GOOD}"\n\nx`)),
    ];
    for (const one of forged) {
      expect(await keys.home(inbox(one), dialect).output(`show 1 ${style}`)).not.toContain("[[ ");
    }
  });

  test("mail that is signed and encrypted opens, however it was put together", async () => {
    const both = "-r ada@example.org -u bo@example.org --sign";
    const forms = [
      encrypted(keys, text("Secret."), both),
      encrypted(keys, signed(keys, text("Secret."))),
      multipart("mixed", text(""), LABEL, ciphertext(keys, text("Secret."), both)),
      text(keys.gpg(`${both} --encrypt`, "Secret.\n")),
    ];
    for (const content of forms) {
      const lines = await shown(content, { dialect });
      expect(lines.slice(0, -1)).toEqual(["[[ OpenPGP encrypted ]]", GOOD, "Secret."]);
    }
  });
});

test("one changed byte is BAD, in the text or in the signature", async () => {
  const good = signed(keys, text("Pay 10."));
  const inline = text(keys.gpg("-u bo@example.org --clearsign", "Pay 10.\n"));
  expect((await shown(good.replace("10.\n\n--b", "10.\n\n--c")))[0]).toBe(BAD);
  const broken = good.replace(/(?<=SIGNATURE-----\n\n.{70}\n?.{9})./s, (c) =>
    c === "A" ? "B" : "A",
  );
  for (const content of [
    good.replace("Pay 1", "Pay 9"),
    inline.replace("Pay 1", "Pay 9"),
    broken,
  ]) {
    expect((await shown(content))[0]).toBe(BAD);
  }
});

test("a signature holds with CRLF, with blanks that a relay added, and as multipart/mixed", async () => {
  const good = signed(keys, text("Pay 10."));
  const forms = [
    good.replaceAll("\n", "\r\n"),
    good.replace("Pay 10.", "Pay 10.  "),
    good.replace("multipart/signed", "multipart/mixed"),
  ];
  for (const content of forms)
    expect((await shown(content)).slice(0, 2)).toEqual([GOOD, "Pay 10."]);
});

test("a key that is not the sender's, or not known, or no longer good, is said to be so", async () => {
  const verdict = async (content: string, from: string) => (await shown(content, { from }))[0];
  const byBo = signed(keys, text("Hi."));
  for (const from of [
    '"bo@example.org" <eve@example.org>',
    "bo@example.org\nFrom: eve@example.org",
  ]) {
    expect(await verdict(byBo, from)).toMatch(/but not the sender's key. Signed by Bo <bo@/);
  }
  const byCy = signed(strangers, text("Hi."), "cy@example.org");
  expect(await verdict(byCy, "cy@example.org")).toMatch(/signature by an unknown key [0-9A-F]{16}/);

  keys.addKey("Old <old@example.org>", { day: "20200101" });
  const byOld = signed(keys, text("Hi."), "old@example.org --faked-system-time 20200601T000000");
  expect(await verdict(byOld, "old@example.org")).toMatch(/the expired key of Old/);
  const lost = keys.addKey("Lost <lost@example.org>");
  const byLost = signed(keys, text("Hi."), lost);
  keys.revoke(lost);
  expect(await verdict(byLost, "lost@example.org")).toMatch(/the revoked key of Lost/);
});

test("text that hides in the armour is not shown as signed", async () => {
  const armour = keys.gpg("-u bo@example.org --clearsign", "Pay 10.\n");
  const lines = await shown(text(armour.replace(/^Hash: .*\n/m, "$&NotDashEscaped: Pay 99.\n")));
  expect(lines.join("\n")).not.toMatch(/good signature[^]*Pay 99/);
});

test("what fails its integrity check, or has none, is not shown or stored", async () => {
  const long = text("Secret. ".repeat(20));
  const data = keys.run("gpg", ["--batch", "-z0", "-r", "ada@example.org", "-e"], long);
  const flipped =
    data.slice(0, -40) +
    String.fromCharCode(data.charCodeAt(data.length - 40) ^ 1) +
    data.slice(-39);
  const base64 = Buffer.from(flipped, "latin1").toString("base64").replace(/.{76}/g, "$&\n");
  const part = `Content-Type: application/octet-stream\nContent-Transfer-Encoding: base64\n\n${base64}\n`;
  const unchecked = encrypted(keys, long, "--rfc2440 --cipher-algo AES -r ada@example.org");
  const home = keys.home(inbox(message(multipart("encrypted", LABEL, part)), message(unchecked)));
  keys.configure("gpg.conf", "ignore-mdc-error");
  for (const number of [1, 2]) {
    const { stdout } = await home.run(`show ${number}`);
    expect(stdout).toContain("[[ OpenPGP BAD encryption");
    expect(stdout).not.toContain("Secret");
    expect((await home.run(`mhstore ${number} -decrypt`)).status).toBe(1);
  }
  expect(JSON.stringify(home.snapshot())).not.toContain("Secret");
});

test("armour that is not encrypted is not said to be", async () => {
  const lines = await shown(text(keys.gpg("-u bo@example.org --sign", "Hi.\n")));
  expect(lines.slice(0, 2)).toEqual([GOOD, "Hi."]);
});

test("a protected Subject is shown, unless it is of a part alone", async () => {
  const hidden = encrypted(keys, `Subject: inside\n${text("Secret.")}`);
  const home = keys.home(
    inbox(message(hidden), message(multipart("mixed", hidden, text("More.")))),
  );
  await steps(
    home,
    `
    $ show 1 2 | grep Subject
    Subject: inside
    Subject: outside
    `,
  );
});

test("without gpg, signed mail still reads and the rest says what is missing", async () => {
  const home = keys.home(
    inbox(message(signed(keys, text("Hi."))), message(encrypted(keys, text("Hi.")))),
  );
  home.env.PATH = "/nonexistent";
  expect(await home.output("show 1")).toMatch(/not checked, for gpg is not installed[^]*\nHi\.\n/);
  expect(await home.output("show 2")).toContain(
    "[[ OpenPGP encrypted, and gpg is not installed ]]",
  );
  expect((await home.run("mhlist 2")).stderr).toContain("gpg is not installed");
});

test("mail for another key says so", async () => {
  const lines = await shown(encrypted(strangers, text("Hi."), "-r cy@example.org"));
  expect(lines[0]).toBe("[[ OpenPGP encrypted, and its secret key is missing or locked ]]");
});

test("the tidy layout has the same verdicts, also for an enclosed message", async () => {
  const enclosed = `Content-Type: message/rfc822\n\n${message(signed(keys, text("Pay 10.")))}`;
  const content = encrypted(keys, `Subject: inside\n${multipart("mixed", enclosed, FILE)}`);
  await steps(
    keys.home(inbox(message(content, "cy@example.org"))),
    `
    $ show 1 -tidy
    [[ OpenPGP encrypted ]]
    From: cy@example.org
    Subject: inside

    ------- Enclosed message
    ${GOOD}
    From: bo@example.org
    Subject: outside

    Pay 10.
    [[ OpenPGP end of the signed part ]]

    Attachments:
      2.1.2  plan.pdf (application/pdf, 4 B)
    [[ OpenPGP end of the encrypted part ]]
    `,
  );
});

test("words between the lines of armour, and a signature that gpg cannot check, are not BAD", async () => {
  const example = "-----BEGIN PGP MESSAGE-----\n\nblah, blah\n-----END PGP MESSAGE-----";
  expect((await shown(text(example))).join("\n")).not.toContain("[[");
  const unnamed = keys
    .gpg("-u bo@example.org --clearsign", "Hi.\n")
    .replace(/^Hash: .*/m, "Hash: SHA1");
  expect((await shown(text(unnamed)))[0]).toContain("not checked, for gpg does not take its form");
});

test("on a terminal, gpg is told its name and has finished before the pager starts", async () => {
  const home = keys.home(inbox(message(text("Plain.")), message(encrypted(keys, text("Secret.")))));
  home.write(
    "bin/gpg",
    '#!/bin/sh\necho "$GPG_TTY" >> "$HOME/log"\nPATH=${PATH#*:} exec gpg "$@"\n',
    0o755,
  );
  home.write("bin/pager", '#!/bin/sh\necho pager >> "$HOME/log"\ncat\n', 0o755);
  const shown = await home.output(
    "PATH=$HOME/bin:$PATH PAGER=pager script -qec 'show 1 2' /dev/null",
  );
  expect(shown).toContain("Secret.");
  expect(home.read("log")).toMatch(/^\/dev\/\S+\npager\n$/);
});
