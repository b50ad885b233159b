import { SOURCE } from "./support/home.ts";
import { testTranscripts } from "./support/transcript.ts";

testTranscripts(() => SOURCE);
