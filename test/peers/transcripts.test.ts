import { testTranscripts } from "../support/transcript.ts";
import { ignoringMmhManners, MMH, NMH } from "./programs.ts";

testTranscripts(
  ({ tags }) => (tags.includes("ours") ? undefined : tags.includes("mmh") ? MMH : NMH),
  (result, { tags }) => (tags.includes("mmh") ? ignoringMmhManners(result) : result),
);
