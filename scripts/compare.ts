/**
 * Usage: node scripts/run.js compare STORE [COMMAND ...]
 * Compares our scan, mhlist, pick and sortm with nmh's, message by message, on a copy of the
 * folders in the directory STORE. It needs dist/mmh, and nmh in $NMH_BINDIR or /usr/bin/mh.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Check, CHECKS } from "./compare/checks.ts";
import { LISTED_DIFFERENCES } from "./compare/listed.ts";
import { copyStore, type Store } from "./compare/store.ts";

const MOST_SHOWN = 5;

export function main(): void {
  const [original, ...commands] = process.argv.slice(2);
  if (!original) {
    console.error("usage: node scripts/run.js compare STORE [scan|mhlist|pick|sortm ...]");
    process.exit(2);
  }

  const home = mkdtempSync(join(tmpdir(), "mmh-compare-"));
  try {
    const store = copyStore(original, home);
    const checks = CHECKS.filter(
      ({ command }) => commands.length === 0 || commands.includes(command),
    );
    const unexplained = checks.reduce((sum, check) => sum + report(store, check), 0);
    console.log(`${unexplained} differences are not listed in docs/compatibility.md`);
    process.exitCode = Number(unexplained > 0);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/** Prints how far the two agree, and gives the count of differences that nothing explains. */
function report(store: Store, check: Check): number {
  const counts = new Map([["agree", 0]]);
  const unexplained: string[] = [];
  for (const folder of store.folders) {
    const theirs = check.run(store, "nmh", folder, check.args);
    const ours = check.run(store, "ours", folder, check.args);
    for (const number of folder.numbers) {
      const results = { nmh: theirs.get(number) ?? "", ours: ours.get(number) ?? "" };
      const path = join(folder.path, String(number));
      const verdict = results.nmh === results.ours ? "agree" : explain(check, path, results);
      if (verdict) counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
      else unexplained.push(describe(`+${folder.name} ${number}`, results));
    }
  }
  counts.set("differ", unexplained.length);
  const summary = [...counts].map(([verdict, count]) => `${count} ${verdict}`).join(", ");
  console.log(`${[check.command, ...check.args].join(" ")}: ${summary}`);
  for (const text of unexplained.slice(0, MOST_SHOWN)) console.log(text);
  return unexplained.length;
}

function explain(
  { command, args }: Check,
  path: string,
  results: { nmh: string; ours: string },
): string | undefined {
  const listed = LISTED_DIFFERENCES.find(
    (difference) =>
      difference.command === command && difference.explains({ path, args, ...results }),
  );
  return listed && `listed (${listed.name})`;
}

function describe(message: string, { nmh, ours }: { nmh: string; ours: string }): string {
  return `  ${message}\n    nmh:  ${JSON.stringify(nmh)}\n    ours: ${JSON.stringify(ours)}`;
}
