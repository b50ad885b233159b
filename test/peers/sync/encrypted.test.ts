import { Keyring } from "../../support/keyring.ts";
import { startSmtpServer } from "../../support/smtp-server.ts";
import { addOwnCertificate } from "../smime.ts";
import { PASSWORD, withDovecot } from "./setting.ts";

const newUser = withDovecot();
const keys = { tess: new Keyring(), bo: new Keyring() };
const ATTACHMENT = Buffer.from(Array.from({ length: 9000 }, (_, index) => (index * 7) % 256));

beforeAll(() => {
  for (const [name, own] of Object.entries(keys)) {
    const other = name === "bo" ? keys.tess : keys.bo;
    own.addKey(`${name} <${name}@example.org>`);
    other.gpg("--import", own.gpg(`--export ${name}@example.org`));
    addOwnCertificate(own, name, other);
  }
});

/** The same, with another letter in the middle of what is encrypted. */
function altered(mail: string) {
  const lines = [...mail.matchAll(/^[A-Za-z\d+/]{64,76}$/gm)];
  const { index } = lines[lines.length >> 1];
  return mail.slice(0, index) + (mail[index] === "A" ? "B" : "A") + mail.slice(index + 1);
}

test.each([
  ["OpenPGP", "-nosmime"],
  ["S/MIME", "-smime"],
])(
  "%s mail with an attachment makes the whole trip and back, never in clear",
  async (system, how) => {
    const accounts = { tess: PASSWORD, bo: PASSWORD };
    const smtp = await startSmtpServer({
      accounts,
      disabledCommands: ["STARTTLS"],
      hide8BITMIME: true,
    });
    const join = async (name: keyof typeof keys) => {
      const user = await newUser({
        switches: `-address ${name}@example.org -smtp smtp://${name}@127.0.0.1:${smtp.port}`,
        // Mail that missed its account must fail, and not try the default server.
        profile: `Style: modern\nEditor: true\nLocal-Mailbox: ${name}@example.org\nsend: -mts sendmail/pipe -sendmail false\n`,
      });
      user.home.env.GNUPGHOME = keys[name].path;
      await user.sync();
      return user;
    };
    const lastPosted = () => String(smtp.received.at(-1).data).replaceAll("\r\n", "\n");
    const verdicts = (name: string) =>
      `[[ ${system} encrypted ]]\n[[ ${system} good signature from ${name} <${name}@example.org>`;
    try {
      const [tess, bo] = [await join("tess"), await join("bo")];
      tess.home.write("plan.bin", ATTACHMENT);
      await tess.home.output(
        `comp -to bo@example.org -attach plan.bin -encrypt ${how} -nowhatnowproc`,
      );
      await tess.home.output("printf 'From the café  \\nclassified\\n' >> Mail/drafts/1");
      await tess.home.run("mhsync");
      await tess.home.output("send -draftfolder +drafts 1");
      await tess.sync();
      await bo.phone.append("INBOX", lastPosted());
      await bo.phone.append("INBOX", altered(lastPosted()).replace("Message-ID: <", "$&x"));
      await bo.sync();

      const shown = await bo.home.output("show +inbox 1");
      expect(shown).toContain(verdicts("tess"));
      expect(shown).toMatch(/From the café {2}\nclassified\n[^]*plan\.bin/);
      await bo.home.output("mhstore -auto -noverbose -type application");
      await bo.home.output(`cmp plan.bin ${tess.home.path}/plan.bin`);
      expect(await bo.home.output("show 2")).toContain(`[[ ${system} BAD`);
      expect((await bo.home.run("mhpgp 2")).status).toBe(1);

      await bo.home.output("echo send | repl 1 > /dev/null");
      await bo.sync();
      await tess.phone.append("INBOX", lastPosted());
      await tess.sync();
      const answer = await tess.home.output("show +inbox 1");
      expect(answer).toContain(verdicts("bo"));
      expect(answer).toContain("> classified");
      expect(await tess.home.output("show +Sent 1")).toContain(verdicts("tess"));
      expect(await tess.phone.list("Sent")).toHaveLength(1);

      const kept = [tess, bo].map(({ relay, home }) => [relay.said, home.snapshot("Mail")]);
      expect(JSON.stringify([smtp.received.map(({ data }) => String(data)), kept])).not.toContain(
        "classified",
      );
    } finally {
      await smtp.stop();
    }
  },
);
