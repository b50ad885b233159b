import { SOURCE } from "./support/home.ts";
import { needsShell, testTranscripts } from "./support/transcript.ts";

testTranscripts((scenario) => (needsShell(scenario) ? SOURCE : undefined));
