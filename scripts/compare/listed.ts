/** The differences of docs/compatibility.md that real mail shows, each with a narrow test for it. */
import { readFileSync } from "node:fs";

interface Case {
  /** The message's file. */
  path: string;
  args: readonly string[];
  nmh: string;
  ours: string;
}

interface ListedDifference {
  command: string;
  name: string;
  explains: (found: Case) => boolean;
}

export const LISTED_DIFFERENCES: ListedDifference[] = [
  {
    command: "scan",
    name: "8-bit text",
    explains: ({ nmh, ours }) => /[^\0-\x7f]/.test(nmh + ours) && agreeInAscii(nmh, ours),
  },
  {
    command: "mhlist",
    name: "damaged base64",
    explains: ({ path }) => hasMisplacedPadding(readFileSync(path, "latin1")),
  },
  {
    command: "mhlist",
    name: "unwrapped files",
    explains: ({ path, nmh, ours }) =>
      /^begin \d{3} |ms-tnef/im.test(readFileSync(path, "latin1")) &&
      nmh.split("\n").every((line) => ours.includes(line)),
  },
  {
    command: "mhlist",
    name: "inline PGP",
    explains: ({ path }) => /^-----BEGIN PGP (SIGNED )?MESSAGE/m.test(readFileSync(path, "latin1")),
  },
  {
    command: "mhlist",
    name: "the size of a text file",
    explains: ({ path, nmh, ours }) => {
      const unsized = (listing: string): string => listing.replace(/(text\/\S+) +\d+K?/g, "$1");
      const message = readFileSync(path, "latin1");
      return isEncoded(message) && /name\*?=/i.test(message) && unsized(nmh) === unsized(ours);
    },
  },
  {
    command: "pick",
    name: "decoded text",
    explains: ({ path, ours }) => ours !== "" && isEncoded(readFileSync(path, "latin1")),
  },
];

/** Whether the ASCII letters of one line start those of the other, which may be cut elsewhere. */
function agreeInAscii(...lines: string[]): boolean {
  const [short = "", long = ""] = lines
    .map((line) => line.replace(/\x1b[[(][\d;]*\w|[^!->@-~]/g, ""))
    .sort((a, b) => a.length - b.length);
  return long.startsWith(short);
}

function isEncoded(message: string): boolean {
  return /^content-transfer-encoding: *(base64|quoted-printable)|=\?\S+\?[bq]\?/im.test(message);
}

/** Whether a run of base64 lines that ends in padding is not whole groups of four. */
function hasMisplacedPadding(message: string): boolean {
  const runs = message.match(/(?<=\n\n)(?:[A-Za-z\d+/]+\n)+[A-Za-z\d+/]*=+$/gm) ?? [];
  return runs.some((run) => run.replaceAll("\n", "").length % 4 !== 0);
}
