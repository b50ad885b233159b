import { dashedDigest, type Digest, mimeDigest } from "../message/digest.ts";
import type { Source } from "../message/source.ts";
import { messageHabits } from "../profile/habits/messages.ts";
import type { Mh } from "../profile/mh.ts";
import { setCurrentFolder } from "../store/folders/names.ts";
import { type Burst, burstDigests } from "../store/messages/burst.ts";
import { parseRequest } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { sets, toggle } from "../switches/declare.ts";
import { describeError, fail } from "../system/errors.ts";
import { plural } from "../system/text.ts";

export const burst = defineCommand({
  summary: "split digests into the messages that they hold",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    inplace: toggle("replace the digest by its contents and its messages", { origin: "nmh" }),
    mime: toggle("split only at MIME parts, or only at lines of dashes", { origin: "nmh" }),
    automime: sets("mime", "auto", "split at MIME parts if there are any (the default)", {
      origin: "nmh",
    }),
    quiet: toggle("say nothing of messages that are not digests", { origin: "nmh" }),
    verbose: toggle("tell where each message goes"),
  },
  run({ switches, operands }, mh) {
    const habits = messageHabits(mh.dialect);
    const { inplace = false, mime = habits.burstsMime && "auto", quiet } = switches;
    const request = parseRequest(mh, operands, { fallback: "cur" });
    let status = 0;

    const split = (source: Source, number: number): Digest | undefined => {
      try {
        const digest = findDigest(mh, source, mime);
        if (digest && digest.messages.length > 0) return digest;
        if (quiet) return undefined;
        mh.warn(`message ${number} not in digest format, continuing...`);
        if (!digest && habits.failsWithoutBoundary) status = 1;
      } catch (error) {
        mh.warn(`message ${number}: ${describeError(error)}`);
        status = 1;
      }
      return undefined;
    };
    const bursts = burstDigests(mh, request, { inplace, split });
    setCurrentFolder(mh, request.folder);
    if (switches.verbose) report(mh, bursts);
    return status;
  },
});

function findDigest(mh: Mh, source: Source, mime: boolean | "auto"): Digest | undefined {
  if (mime === true) return mimeDigest(source) ?? fail("does not have any message/rfc822 parts");
  const { needsLongBoundary } = messageHabits(mh.dialect);
  return (mime ? mimeDigest(source) : undefined) ?? dashedDigest(source, needsLongBoundary);
}

/** Tells it as if the digests had been burst one by one, each moving up all that follows it. */
function report(mh: Mh, bursts: readonly Burst[]): void {
  let shift = 0;
  for (const [index, burst] of bursts.entries()) {
    const size = burst.numbers.length;
    const later = bursts.slice(index + 1).flatMap(({ moved }) => moved);
    const moved = [
      ...burst.moved.map(([from, to]): Burst["moved"][number] => [from + shift, to]),
      ...later.map(([from]): Burst["moved"][number] => [from + shift, from + shift + size]),
    ];
    reportOne(mh, { ...burst, moved });
    shift += size;
  }
}

function reportOne(mh: Mh, { digest, numbers, moved }: Burst): void {
  const lines = [
    ...numbers.map((to, index) => `message ${index + 1} of digest ${digest} becomes message ${to}`),
    ...moved.map(([from, to]) => `message ${from} becomes message ${to}`),
  ];
  if (messageHabits(mh.dialect).burstsBackwards) lines.reverse();
  mh.stdout.line(`${plural(numbers.length, "message")} exploded from digest ${digest}`);
  for (const line of lines) mh.stdout.line(line);
}
