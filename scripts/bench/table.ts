/** The results as Markdown, for docs/performance.md. */
import type { Bench, Result, Results } from "./measure.ts";
import type { Row } from "./rows.ts";

const SIZE_AIM = 0.4;

export const HEADING = `| Work | Ours, ms | Against | Ratio | Aim | Peak, MB | Notes |
|---|--:|---|--:|--:|--:|---|`;

/** The ratio is to the first of the row's others. The rest are in the notes. */
export function lineFor({ label, command, others, aim, isSearch }: Row, results: Results): string {
  const [[, ours], [rival, against], ...peers] = [...results] as [Named, Named, ...Named[]];
  const ratio = ours.milliseconds / against.milliseconds;
  const notes = [
    isSearch && `${ours.lines} hits`,
    ...[[rival, against] as Named, ...peers].map(
      ([name, each]) => `${name} ${each.milliseconds.toFixed()} ms`,
    ),
    others.nmh === command && results.get("nmh")?.digest !== ours.digest && "not the output of nmh",
  ];
  const [time, peak] = [ours.milliseconds.toFixed(), ours.megabytes.toFixed()];
  return line([label, time, rival, ...judged(ratio, aim), peak, notes.filter(Boolean).join("; ")]);
}

export function sizeLine(bench: Bench): string {
  const megabytes = (command: string): number =>
    parseInt(bench.shell({ isIndexed: true }, "ours", command).toString()) / 1e6;
  const ours = megabytes("mmh index > output; du -sb $XDG_CACHE_HOME/mmh/index-*");
  const notmuch = megabytes("mkdir -p notmuch; du -sb notmuch");
  const notes = `ours ${ours.toFixed()} MB${notmuch < 1 ? "" : `; notmuch ${notmuch.toFixed()} MB`}`;
  const ratio = (ours * 1e6) / bench.facts.bytes;
  return line(["Size of the index", "", "the mail", ...judged(ratio, SIZE_AIM), "", notes]);
}

export function line(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

type Named = [name: string, result: Result];

function judged(ratio: number, aim: number | undefined): [ratio: string, aim: string] {
  const shown = ratio.toFixed(2);
  return [shown, aim === undefined ? "" : `${aim}${Number(shown) > aim ? ", missed" : ""}`];
}
