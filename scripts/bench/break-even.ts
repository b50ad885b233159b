/** The size of folder from which we are faster than nmh, found by doubling one until we are. */
import { linkSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { makeHome } from "./homes.ts";
import type { Bench } from "./measure.ts";
import { type Row, ROWS } from "./rows.ts";
import { line } from "./table.ts";

const SMALLEST = 2000;
const HOME = "growing";

export function breakEvenLines(bench: Bench): string[] {
  const { top, facts } = bench;
  rmSync(join(top, HOME), { recursive: true, force: true });
  const folder = join(makeHome(top, HOME), "Mail/big");
  mkdirSync(folder);
  const rows = ROWS.filter(({ breaksEven }) => breaksEven);
  const found = new Map<Row, string>();
  const lags = new Map<Row, number>();

  for (let size = 0; size < facts.messages && found.size < rows.length;) {
    const smaller = size;
    size = Math.min(facts.messages, 2 * size || SMALLEST);
    for (let number = smaller + 1; number <= size; number++) {
      linkSync(join(top, "main/Mail/big", String(number)), join(folder, String(number)));
    }
    for (const row of rows.filter((each) => !found.has(each))) {
      const results = bench.measure({ ...row, home: HOME, others: { nmh: row.command } });
      const [ours = NaN, nmh = NaN] = [...results.values()].map(({ milliseconds }) => milliseconds);
      const [before, lag] = [lags.get(row), ours - nmh];
      lags.set(row, lag);
      if (lag > 0) continue;
      const crossing = before && smaller + ((size - smaller) * before) / (before - lag);
      found.set(
        row,
        crossing ? grouped(Number(crossing.toPrecision(2))) : `under ${grouped(size)}`,
      );
    }
  }
  const cells = rows.map((row) => [row.label, found.get(row) ?? `over ${grouped(facts.messages)}`]);
  return ["| Work | nmh is faster below, messages |", "|---|--:|", ...cells.map(line)];
}

function grouped(number: number): string {
  return number.toLocaleString("en");
}
