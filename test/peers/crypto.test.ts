/** Our signed and encrypted mail in the hands of openssl and of mmh, and theirs in ours. */
import * as fs from "node:fs";
import { join } from "node:path";
import { Keyring, message, multipart, steps, text } from "../support/keyring.ts";
import { MMH } from "./programs.ts";
import { addCertificate, addOwnCertificate } from "./smime.ts";

const keys = new Keyring();
const BODY = "From here  \ncaf\xc3\xa9 Secret.\n";
const draft = (fields: string) =>
  `From: ada@example.org\n${fields}\nSubject: plan\n--------\n${BODY}`;
const cms = (words: string, input: string) =>
  keys.run("openssl", ["cms", ...words.split(" ")], input);
const by = (name: string) => `-sign -signer ${name}.pem -inkey ${name}.key`;

beforeAll(() => {
  keys.addKey("Ada <ada@example.org>");
  keys.addKey("Bo <bo@example.org>");
  addOwnCertificate(keys, "ada");
  addCertificate(keys, "bo");
  addCertificate(keys, "cy");
  addCertificate(keys, "eve", { isTrusted: false });
});

describe("S/MIME", () => {
  /** As it is stored, with MH's line ends. */
  const stored = (entity: string, from?: string) =>
    message(entity.replace(/^MIME-Version.*\r?\n/, "").replaceAll("\r\n", "\n"), from);
  const notices = async (mail: string) => {
    const shown = await keys.home({ "Mail/inbox/1": mail }).output("show 1");
    return shown.split("\n").filter((line) => /^\[\[ (?!.*end of)|^Pay/.test(line));
  };
  const GOOD = "[[ S/MIME good signature from bo <bo@example.org> ]]";

  test("openssl verifies and decrypts what we send, and sees only its own key", async () => {
    const home = keys.home({
      a: draft("To: bo@example.org"),
      b: draft("To: bo@example.org\nBcc: cy@example.org\nFcc: +sent\nAttach: ./file"),
      file: "Attached.\n",
    });
    await home.output("send ./a -sign -smime; send ./b -encrypt -smime");
    const verify = (mail: string) => cms("-verify -CAfile ada.pem", mail);
    const decrypt = (name: string, number: number) =>
      cms(`-decrypt -recip ${name}.pem -inkey ${name}.key`, home.read(`out/${number}`));
    expect(verify(home.read("out/1"))).toContain("Secret.");
    expect(verify(decrypt("bo", 2))).toMatch(/Secret\.[^]*Attached\./);
    expect(verify(decrypt("cy", 3))).toMatch(/Secret\.[^]*Attached\./);
    expect(cms("-cmsout -print", home.read("out/2"))).not.toContain("CN=cy");
    expect(await home.output("show +sent 1")).toMatch(/good signature from ada[^]*café Secret\./);
  });

  test("we read what openssl signs and encrypts, in each form", async () => {
    const detached = cms(by("bo"), text("Pay 10."));
    const opaque = cms(`${by("bo")} -nodetach`, text("Pay 10."));
    for (const signed of [detached, opaque]) {
      expect(await notices(stored(signed))).toEqual([GOOD, "Pay 10."]);
      const enveloped = stored(cms("-encrypt -aes256 ada.pem", signed));
      expect(await notices(enveloped)).toEqual(["[[ S/MIME encrypted ]]", GOOD, "Pay 10."]);
    }
    const file = opaque
      .replace(/^MIME-Version.*\n/, "")
      .replace(/application\/pkcs7-mime; smime-type=signed-data/, "application/octet-stream");
    expect(await notices(message(multipart("mixed", text(""), file)))).toEqual([GOOD, "Pay 10."]);
  });

  test("a changed byte, another sender, a root that is not trusted and a missing key are each named", async () => {
    const detached = cms(by("bo"), text("Pay 10."));
    const [head, data] = cms(`${by("bo")} -nodetach`, text("Pay 10.")).split("\n\n");
    const changed = Buffer.from(data, "base64").toString("latin1").replace("Pay 1", "Pay 9");
    const opaque = `${head}\n\n${Buffer.from(changed, "latin1").toString("base64")}\n`;
    const cases: [string, RegExp][] = [
      [stored(detached.replace("Pay 1", "Pay 9")), /BAD signature/],
      [stored(opaque), /BAD signature/],
      [stored(detached, "cy@example.org"), /not the sender's key/],
      [stored(cms(`${by("eve")} -nocerts`, text("Hi."))), /by an unknown key ]]/],
      [stored(cms(by("eve"), text("Hi.")), "eve@example.org"), /unknown key, not trusted/],
      [stored(cms("-encrypt -aes256 bo.pem", text("Hi."))), /secret key is missing/],
    ];
    for (const [mail, verdict] of cases) expect((await notices(mail))[0]).toMatch(verdict);
  });

  test("no changed block of signed and encrypted mail goes unnoticed, up to the end of the text", async () => {
    const signed = cms(`${by("bo")} -crlfeol`, text("Pay 10."));
    const data = Buffer.from(
      cms("-encrypt -aes256 -binary -outform DER ada.pem", signed),
      "latin1",
    );
    const start = data.length - signed.length;
    for (let at = start + 40; at < start + signed.indexOf("Pay 10.") + 64; at += 16) {
      const changed = data.with(at, data[at] ^ 1);
      const head = "Content-Type: application/pkcs7-mime\nContent-Transfer-Encoding: base64\n\n";
      const said = await notices(message(`${head}${Buffer.from(changed).toString("base64")}\n`));
      // What stands between the parts is not signed, and not shown.
      if (!said.join().includes("BAD")) expect(said.slice(1)).toEqual([GOOD, "Pay 10."]);
    }
  });

  test("a certificate that came with a message is not enough to encrypt to", async () => {
    const mail = stored(
      cms("-encrypt -aes256 ada.pem", cms(by("eve"), text("Hi."))),
      "eve@example.org",
    );
    await steps(
      keys.home({ "Mail/inbox/1": mail }),
      `
      $ show 1 > shown; repl 1 -nowhatnowproc; grep '^Enc\\|^Smime' Mail/drafts/1; send ./Mail/drafts/1
      Enc: yes
      Smime: yes
      ! post: the S/MIME key for <eve@example.org> is not trusted
      ! send: message not delivered to anyone
      ? 1
      `,
    );
  });
});

describe.each(["", "-mime", "-encrypt", "-encrypt -mime"])("mhsign %s", (how) => {
  const plain = "From: ada@example.org\nTo: bo@example.org\nSubject: plan\n\nFrom here\nSecret.\n";
  const theirs = `PATH=${MMH.path}:$PATH`;

  test.each([
    ["mmh's mhpgp reads ours", "", theirs],
    ["we read mmh's", theirs, ""],
  ])("%s", async (_, signer, reader) => {
    const home = keys.home({ "Mail/inbox/1": plain, profile: "Pgpkey: ada@example.org\n" }, "mmh");
    // Debian's mhsign names its helper by a path that only an installed mmh has.
    const script = fs.readFileSync(join(MMH.path.split(":")[0], "mhsign"), "utf8");
    home.write("mhsign", script.replace("/usr/lib/mmh/ap", "ap"), 0o755);
    const signing = await home.run(`${signer} ${signer && "./"}mhsign ${how} Mail/inbox/1`);
    const { stdout, stderr, status } = await home.run(`${reader} mhpgp 1`);
    expect([signing.status, status]).toEqual([0, 0]);
    expect(stdout + stderr).toMatch(/good signature from "?Ada/i);
    expect(stdout.includes("Secret.")).toBe(how.includes("-encrypt"));
  });
});
