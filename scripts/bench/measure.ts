/** Running the contenders of a row as whole processes, and timing them. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Facts } from "./homes.ts";
import type { Row } from "./rows.ts";

const SYSTEM_PATH = `${dirname(process.execPath)}:/usr/bin:/bin`;
const USUAL_RUNS = 3;

export interface Result {
  /** The median. */
  milliseconds: number;
  megabytes: number;
  /** Of the output of the last run. */
  lines: number;
  digest: string;
}

/** By contender: `ours`, and the row's others. */
export type Results = ReadonlyMap<string, Result>;

export class Bench {
  constructor(
    readonly top: string,
    readonly facts: Facts,
    /** In place of each row's own count, but for those that are run once. */
    private readonly runs: number | undefined,
  ) {}

  /** The contenders take turns, so that a busy moment hurts them alike. */
  measure(row: Row): Results {
    if (row.prepare) this.shell(row, "ours", row.prepare);
    const hasNotmuch = existsSync(join(this.top, "main/notmuch/xapian"));
    const contenders = Object.entries({ ours: row.command, ...row.others, nothing: "true" }).filter(
      ([name]) => name !== "notmuch" || hasNotmuch,
    );
    const count = row.runs === 1 ? 1 : (this.runs ?? row.runs ?? USUAL_RUNS);
    // The first round warms the caches. Of three or more, the median leaves it out by itself.
    const rounds = Array.from({ length: row.runs === 1 || count >= 3 ? count : count + 1 }, () =>
      contenders.map(([name, command]) => this.run(row, name, command)),
    ).slice(-count);

    const runsOf = (place: number): Result[] => rounds.flatMap((round) => round.at(place) ?? []);
    const time = (place: number): number => median(runsOf(place).map((run) => run.milliseconds));
    const summary = (place: number): Result => ({
      ...(runsOf(place).at(-1) as Result),
      // The shell and time(1) around each run would otherwise flatter every ratio.
      milliseconds: time(place) - time(-1),
      megabytes: Math.max(...runsOf(place).map(({ megabytes }) => megabytes)),
    });
    return new Map(contenders.slice(0, -1).map(([name], place) => [name, summary(place)]));
  }

  /** Only nmh finds nmh's commands first. */
  shell(
    { home = "main", isIndexed }: Pick<Row, "home" | "isIndexed">,
    who: string,
    command: string,
  ): Buffer {
    const cwd = join(this.top, home);
    const env = {
      HOME: cwd,
      PATH: `${who === "nmh" ? "/usr/bin/mh" : `${this.top}/bin`}:${SYSTEM_PATH}`,
      XDG_CACHE_HOME: join(cwd, isIndexed ? "cache-with-index" : "cache"),
      LC_ALL: "C.UTF-8",
      MMH_ETCDIR: cwd,
      WORD: this.facts.word,
      NAME: this.facts.name,
    };
    const { status, stdout, stderr } = spawnSync("sh", ["-c", command], { cwd, env });
    if (status !== 0) throw new Error(`${command} failed: ${stderr.toString()}`);
    return stdout;
  }

  private run(row: Row, who: string, command: string): Result {
    const { setUp, check, home = "main" } = row;
    const isEmpty = who === "nothing" || who === "Node";
    if (setUp && !isEmpty) this.shell(row, "ours", setUp);
    const start = performance.now();
    this.shell(row, who, `exec /usr/bin/time -f %M -o memory ${command} > output`);
    const milliseconds = performance.now() - start;
    const read = (name: string): string => readFileSync(join(this.top, home, name), "latin1");
    const output = read("output");
    const checked = check && !isEmpty ? this.shell(row, who, check) : "";
    return {
      milliseconds,
      megabytes: Number(read("memory")) / 1024,
      lines: output.split("\n").length - 1,
      digest: createHash("sha256").update(output).update(checked).digest("hex"),
    };
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;
}
