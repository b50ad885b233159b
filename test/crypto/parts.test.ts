import { Keyring, message, multipart, steps, text } from "../support/keyring.ts";
import { ciphertext, encrypted, LABEL, signed } from "./mail.ts";

const keys = new Keyring();
const FILE =
  'Content-Type: application/pdf; name="plan.pdf"\nContent-Transfer-Encoding: base64\n\nJVBERg==\n';
const SECRET = multipart("mixed", text("Secret."), FILE);

beforeAll(() => {
  keys.addKey("Ada <ada@example.org>");
  keys.addKey("Bo <bo@example.org>");
});

function homeWith(content: string) {
  return keys.home({ "Mail/inbox/1": message(content), "plan.pdf": "old" });
}

test("what is encrypted lies beneath its wrapper, and is stored privately", () =>
  steps(
    homeWith(encrypted(keys, SECRET)),
    `
    $ mhlist 1 -noheaders
       1       multipart/encrypted[..]
         1     application/pgp-encrypte    11
         2     application/octet-stream[..]
         2.1   multipart/mixed[..]
         2.1.1 text/plain                   8
         2.1.2 application/pdf              4
    $ chmod 644 Mail/inbox/1 plan.pdf; mhstore -auto -clobber always -noverbose
    $ stat -c '%a %n' 1.2.1.1.txt plan.pdf; cat 1.2.1.1.txt
    600 1.2.1.1.txt
    600 plan.pdf
    Secret.
    $ mhstore -attachments -clobber always
    ! storing message 1 part 2.1.2 as file plan.pdf
    $ mhstore -type text -outfile - -noverbose
    Secret.
    $ show -nodecrypt | grep -c 'Secret\\|OpenPGP'
    0
    ? 1
    `,
  ));

test("inline armour leaves its text one part, with what it holds after that", () =>
  steps(
    homeWith(text(`Before.\n${keys.gpg("-r ada@example.org --encrypt", "Secret.\n")}After.`)),
    `
    $ mhlist 1 -noheaders
       1       text/plain[..]
         2     text/plain                   8
    $ mhstore -noverbose; head -2 1.txt; cat 1.2.txt
    Before.
    -----BEGIN PGP MESSAGE-----
    Secret.
    `,
  ));

test("the number that show gives a file is the one that mhstore takes", async () => {
  const data = ciphertext(keys, SECRET);
  for (const content of [
    encrypted(keys, signed(keys, SECRET)),
    encrypted(keys, FILE),
    multipart("mixed", text("Hi."), encrypted(keys, SECRET)),
    multipart("mixed", text(""), LABEL, data),
    multipart("mixed", text("A disclaimer."), LABEL, data),
  ]) {
    const home = homeWith(content);
    const [, number] = /part (\S+) - application\/pdf/.exec(await home.output("show 1"));
    expect(await home.output(`mhstore -part ${number} -outfile - -noverbose`)).toBe("%PDF");
  }
});

test("gpg is not run for a stored part, and its failure is no failure to list or store", async () => {
  const home = homeWith(encrypted(keys, SECRET));
  home.env.PATH = "/nonexistent";
  for (const wish of ["-part 2", "-type application/octet-stream", "-auto"]) {
    const stored = await home.output(`mhstore 1 ${wish} -outfile - -noverbose`);
    expect(stored).toContain("-----BEGIN PGP MESSAGE-----");
  }
  const statuses = { mhlist: 0, mhstore: 0, "mhstore -part 2.1": 1, "mhlist -decrypt": 1 };
  for (const [line, status] of Object.entries(statuses)) {
    const stderr = expect.stringContaining("gpg is not installed");
    expect(await home.run(line)).toMatchObject({ stderr, status });
  }
});
