// Every program of Debian's nmh and mmh, and every switch that it lists, is ours too or is explained.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS } from "../../src/cli/table.ts";
import { matchSpellings, spellingsOf } from "../../src/switches/spellings.ts";
import { Home } from "../support/home.ts";
import { MMH, NMH } from "./programs.ts";

const COMPATIBILITY = readFileSync(join(__dirname, "../../docs/compatibility.md"), "utf8");
const ABSENT = /^## Absent.*?(?=^## )/ms.exec(COMPATIBILITY)[0];

describe.each([
  ["nmh", NMH, ".mh_profile"],
  ["mmh", MMH, ".mmh/profile"],
] as const)("%s", (dialect, peer, profile) => {
  const files = {
    [profile]: "Path: Mail\n",
    "Mail/inbox/": "",
    "Mail/context": "",
    ".mmh/context": "",
  };
  const programs = peer.path.split(":").flatMap((directory) => readdirSync(directory));

  test.each(programs.filter((name) => name !== "mmh" && !ABSENT.includes(`\`${name}\``)))(
    "%s",
    async (name) => {
      expect([...COMMANDS.keys()]).toContain(name);
      const usage = async (home: Home) =>
        (await home.run(`${name} -help`)).stdout.split("\n\n")[0].trimEnd();
      const theirs = await usage(new Home(peer, files));

      const spellings = spellingsOf((await COMMANDS.get(name)()).switches);
      const lacking = listedSwitches(theirs).filter(
        (word) =>
          matchSpellings(spellings, word, dialect).length !== 1 &&
          !ABSENT.includes(`\`${name} -${word}\``),
      );
      expect(lacking).toEqual([]);
      if (dialect === "nmh" && theirs.includes("switches are:"))
        expect(await usage(new Home(undefined, files))).toBe(theirs);
    },
  );
});

function listedSwitches(usage: string) {
  const lines = usage.replace(/[()]/g, "").matchAll(/^ +-(\[no\])?(\w[\w-]*)/gm);
  return Array.from(lines).flatMap(([, negation, name]) => (negation ? [name, `no${name}`] : name));
}
