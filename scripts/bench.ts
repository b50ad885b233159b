// npm run bench -- [--mail DIRECTORY] [--scale 0.1] [--only REGEXP] [--runs N] [--keep DIRECTORY] [--mmh FILE]
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { breakEvenLines } from "./bench/break-even.ts";
import { buildHomes, type Facts } from "./bench/homes.ts";
import { Bench } from "./bench/measure.ts";
import { ROWS } from "./bench/rows.ts";
import { HEADING, lineFor, sizeLine } from "./bench/table.ts";
import { buildExecutable } from "./bundle/executable.ts";

const text = { type: "string" } as const;
const { values: options } = parseArgs({
  options: { mail: text, scale: text, only: text, runs: text, keep: text, mmh: text },
});

export async function main(): Promise<void> {
  const runs = options.runs === undefined ? undefined : positive("runs", options.runs);
  const scale = positive("scale", options.scale ?? "1");
  const isChosen = (label: string): boolean => new RegExp(options.only ?? "").test(label);
  const top = resolve(options.keep ?? fs.mkdtempSync(join(tmpdir(), "mmh-bench-")));
  try {
    const record = join(top, "facts.json");
    if (!fs.existsSync(record))
      fs.writeFileSync(record, JSON.stringify(buildHomes(top, scale, options.mail)));
    const facts = JSON.parse(fs.readFileSync(record, "utf8")) as Facts;
    execFileSync(resolve(options.mmh ?? (await buildExecutable())), ["install", join(top, "bin")]);
    const bench = new Bench(top, facts, runs && Math.ceil(runs));

    const { messages, bytes, word, name } = facts;
    console.log(
      `${messages} messages, ${(bytes / 1e6).toFixed()} MB. WORD is ${word}, NAME is ${name}.\n`,
    );
    console.log(HEADING);
    for (const row of ROWS) if (isChosen(row.label)) console.log(lineFor(row, bench.measure(row)));
    if (isChosen("size of the index")) console.log(sizeLine(bench));
    if (isChosen("break-even")) console.log(["", ...breakEvenLines(bench)].join("\n"));
  } finally {
    if (!options.keep) fs.rmSync(top, { recursive: true });
  }
}

function positive(option: string, value: string): number {
  if (Number(value) > 0) return Number(value);
  throw new Error(`--${option} takes a number above 0, not ${value}`);
}
