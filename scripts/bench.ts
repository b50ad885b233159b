// npm run bench -- [--mail DIRECTORY] [--scale 0.1] [--only REGEXP] [--keep DIRECTORY] [--mmh FILE]
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type Row, ROWS } from "./bench/rows.ts";
import { sampleMessages, sizesAt, writeAttachment, writeFolder, writeMbox } from "./bench/store.ts";
import { buildExecutable } from "./bundle/executable.ts";

interface Run {
  milliseconds: number;
  megabytes: number;
  digest: string;
}

const text = { type: "string" } as const;
const { values: options } = parseArgs({
  options: { mail: text, scale: text, only: text, keep: text, mmh: text },
});
const home = resolve(options.keep ?? fs.mkdtempSync(join(tmpdir(), "mmh-bench-")));
const SYSTEM_PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
const OURS = `${home}/bin:${SYSTEM_PATH}`;
const NMH = `/usr/bin/mh:${SYSTEM_PATH}`;

export async function main(): Promise<void> {
  try {
    if (!fs.existsSync(join(home, ".mh_profile"))) buildStore();
    execFileSync(resolve(options.mmh ?? (await buildExecutable())), ["install", join(home, "bin")]);
    console.log("| Work | Ours, ms | Ratio | Peak, MB | Notes |\n|---|--:|--:|--:|---|");
    for (const row of ROWS) {
      if (new RegExp(options.only ?? "").test(row.label ?? row.command)) console.log(measure(row));
    }
  } finally {
    if (!options.keep) fs.rmSync(home, { recursive: true });
  }
}

function buildStore(): void {
  const sizes = sizesAt(Number(options.scale ?? 1));
  const samples = sampleMessages(options.mail);
  const folder = (name: string): string => join(home, "Mail", name);
  writeFolder(folder("small"), 20, samples);
  writeFolder(folder("big"), sizes.big, samples);
  writeFolder(folder("f1"), 1000, samples);
  // These are only ever listed, so links will do.
  for (let index = 2; index <= sizes.folders; index++) {
    execFileSync("cp", ["-al", folder("f1"), folder(`f${index}`)]);
  }
  writeFolder(join(home, "pristine"), sizes.changed, samples);
  writeMbox(join(home, "some.mbox"), samples, { count: sizes.changed });
  writeMbox(join(home, "huge.mbox"), samples, { bytes: sizes.mboxBytes });
  writeAttachment(join(home, "huge.eml"), sizes.attachmentBytes);
  fs.writeFileSync(join(home, "empty.js"), "#!/usr/bin/env node\n", { mode: 0o755 });
  shell("seq -f Mail/big/%.0f $(ls Mail/big | wc -l) > big.list", NMH);
  fs.writeFileSync(join(home, ".mh_profile"), "Path: Mail\nUnseen-Sequence: unseen\n");
}

/** The contenders take turns, so that a busy moment hurts them alike. The first round warms the caches. */
function measure(row: Row): string {
  const contenders = {
    ours: () => run(row, row.command, OURS),
    nmh: () => run(row, row.nmh ?? row.command, NMH),
    node: row.isStartUp && (() => run({ command: "" }, "./empty.js", OURS)),
    nothing: () => run({ command: "" }, "true", OURS),
    mblaze: row.mblaze && (() => run(row, row.mblaze ?? "", NMH)),
    unsynced: row.syncs && (() => run(row, `eatmydata ${row.command}`, OURS)),
  };
  const { runs = row.isStartUp ? 101 : 7 } = row;
  const rounds = Array.from({ length: runs > 3 ? runs + 1 : runs }, () =>
    Object.fromEntries(
      Object.entries(contenders).flatMap(([name, go]) => (go ? [[name, go()]] : [])),
    ),
  ).slice(-runs) as Record<string, Run>[];

  const gross = (name: string): number =>
    median(rounds.map((round) => round[name]?.milliseconds ?? NaN));
  // The shell and time(1) around each run would otherwise flatter every ratio.
  const time = (name: string): number => gross(name) - gross("nothing");
  const ratio = (name: string, to: string): string => (time(name) / time(to)).toFixed(2);
  const agrees = row.nmh ?? rounds.every(({ ours, nmh }) => ours?.digest === nmh?.digest);
  const notes = [
    row.isStartUp && `nmh takes ${time("nmh").toFixed()} ms`,
    row.nmh && "against plain `scan`",
    row.mblaze && `${ratio("ours", "mblaze")} × mscan`,
    row.syncs && `${ratio("unsynced", "nmh")} × without syncing`,
    !agrees && "THE OUTPUTS DIFFER",
  ];
  const cells = [
    `\`${row.label ?? row.command}\``,
    time("ours").toFixed(),
    row.isStartUp ? `${ratio("ours", "node")} × Node` : `${ratio("ours", "nmh")} × nmh`,
    Math.max(...rounds.map(({ ours }) => ours?.megabytes ?? 0)).toFixed(),
    notes.filter(Boolean).join("; "),
  ];
  return `| ${cells.join(" | ")} |`;
}

function run({ setUp, check }: Row, command: string, path: string): Run {
  if (setUp) shell(setUp, path);
  const start = performance.now();
  shell(`exec /usr/bin/time -f %M -o memory ${command} > output`, path);
  const milliseconds = performance.now() - start;
  const read = (name: string): Buffer => fs.readFileSync(join(home, name));
  const digest = createHash("sha256")
    .update(read("output"))
    .update(check ? shell(check, path) : "");
  return {
    milliseconds,
    megabytes: Number(read("memory").toString()) / 1024,
    digest: digest.digest("hex"),
  };
}

function shell(command: string, path: string): Buffer {
  const env = { HOME: home, PATH: path, LC_ALL: "C.UTF-8", MMH_ETCDIR: home };
  const { status, stdout, stderr } = spawnSync("sh", ["-c", command], { cwd: home, env });
  if (status !== 0) throw new Error(`${command} failed: ${stderr.toString()}`);
  return stdout;
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;
}
