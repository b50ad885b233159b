// `npm run test:standalone`: the first scenario of each transcript, through Bun's runtime.
import { BUNDLE, Home } from "./support/home.ts";
import { testTranscripts } from "./support/transcript.ts";

test("it needs no Node", async () => {
  const home = new Home(BUNDLE, { ".mh_profile": "Path: Mail\n" });
  expect(await home.output(`PATH=${BUNDLE.path} mhparam path`)).toBe("Mail\n");
});

testTranscripts(({ index }) => (index === 0 ? BUNDLE : undefined));
