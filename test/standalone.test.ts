// `npm run test:standalone`: the first scenario of each transcript, through Bun's runtime.
import { BUNDLE, Home } from "./support/home.ts";
import { testTranscripts } from "./support/transcript.ts";

test("it needs no Node", async () => {
  const home = new Home(BUNDLE, { ".mh_profile": "Path: Mail\n" });
  expect(await home.output(`PATH=${BUNDLE.path} mhparam path`)).toBe("Mail\n");
});

test.each([
  ["reads it all", "grep -c line", "50000"],
  ["quits at once", "echo quit", "quit"],
])("a pager that %s ends show quietly", async (_, pager, shown) => {
  const home = new Home(BUNDLE, {
    ".mh_profile": `Path: Mail\nmoreproc: ${pager}\n`,
    "Mail/inbox/1": `Subject: long\n\n${"line\n".repeat(50_000)}`,
  });
  expect(await home.output("script -qec 'show 1 -noheader' /dev/null")).toBe(`${shown}\r\n`);
});

testTranscripts(({ index }) => (index === 0 ? BUNDLE : undefined));
