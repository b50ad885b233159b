import { promptThrough } from "../../src/drafts/prompter.ts";
import { INTERRUPTED } from "../../src/system/terminal/typing.ts";
import { withFault } from "../reliability/faults.ts";
import { Home, SOURCE } from "../support/home.ts";

const SEND = "send -draft -mts sendmail/pipe -sendmail ./sendmail";
/** Long enough to be read in several pieces. */
const BODY = "One more line of the letter.\n".repeat(20_000);
const DRAFT = `From: ada@example.org\nTo: bo@example.org\n\n${BODY}`;

async function sendWithFault(at: number) {
  const home = new Home(SOURCE, { ".mh_profile": "Path: Mail\n", "Mail/draft": DRAFT });
  home.write("sendmail", "#!/bin/sh\ncat > sent\n", 0o755);
  let calls;
  const result = await home.run(
    SEND,
    async (run) => ({ calls } = await withFault(at, "EIO", run)).result,
  );
  const files = home.snapshot();
  home.remove();
  return { ...result, calls, files };
}

test("if the draft or a copy cannot be read to its end, it is kept and nothing is sent", async () => {
  // The first run also loads libraries, which makes calls of its own.
  await sendWithFault(Infinity);
  const { calls, files } = await sendWithFault(Infinity);
  expect(files.sent.endsWith(BODY)).toBe(true);

  // What follows the removal of the first spool, which is that of post, comes after sending.
  const posted = calls.findIndex(
    ({ name, path }) => name === "rm" && calls.some((call) => call.path === `${path}/message1`),
  );
  const reads = calls
    .slice(0, posted)
    .filter(({ name, path }) => name === "read" && /(draft|message\d)$/.test(path));
  expect(reads.filter(({ path }) => path.endsWith("draft")).length).toBeGreaterThan(1);
  for (const read of reads) {
    const { status, stderr, files } = await sendWithFault(calls.indexOf(read) + 1);
    expect(stderr).toMatch(/^\w+: unable to .*: Input\/output error\n/);
    expect([status, files.sent, files["Mail/draft"] === DRAFT]).toEqual([1, undefined, true]);
  }
});

test("Ctrl-C ends prompter's new text, and the old text is still shown and kept", async () => {
  let shown = "";
  const stdout = { write: (text: string) => (shown += text), flush: () => undefined };
  const typed = [Buffer.from("New.\n"), INTERRUPTED];
  const filled = await promptThrough(
    { dialect: { name: "nmh" }, stdout },
    () => Promise.resolve(typed.shift()),
    Buffer.from("To: bo\n--------\nOld.\n"),
    {},
  );
  expect(filled.toString()).toBe("To: bo\n--------\nNew.\nOld.\n");
  expect(shown).toMatch(/\nOld\.\n--------\n$/);
});
