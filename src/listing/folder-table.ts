/** The lines of `folder` and `folders`. Front ends read them by column. */
import { jsonLine } from "../format/json.ts";
import type { Dialect } from "../profile/dialect.ts";
import { folderHabits } from "../profile/habits/folders.ts";
import { type FolderSummary, summarize } from "../store/folders/visit.ts";
import { byteLength, digits, padBytes, plural, widest } from "../system/text.ts";

export function summaryAsJson(summary: FolderSummary): string {
  const { name, count, low, high, cur, isCurrent, hasOthers } = summary;
  const numbers = { low: low || null, high: high || null, cur: cur || null };
  return jsonLine({ folder: name, count, ...numbers, current: isCurrent, others: hasOthers });
}

interface Layout {
  all?: boolean;
  /** Whether each folder has only its name. */
  fast?: boolean;
  header?: boolean;
  total?: boolean;
}

export function tabulate(
  dialect: Dialect,
  folders: readonly FolderSummary[],
  layout: Layout,
): string[] {
  const { all = false, fast = false } = layout;
  const isFullListing = all && !fast;
  const { header = isFullListing && folderHabits(dialect).headsListing, total = isFullListing } =
    layout;
  // Bare names have no figures to widen the header.
  const measured = fast && !total ? folders.map(({ name }) => summarize(name, false)) : folders;
  const table = new FolderTable(dialect, measured);
  const rows = fast ? folders.map(({ name }) => name) : table.rows();
  const isTotalAlone = total && !all && !fast;
  return [
    header ? [table.header()] : [],
    isTotalAlone ? [] : rows,
    total && all ? [""] : [],
    total ? [table.total()] : [],
  ].flat();
}

class FolderTable {
  private readonly width: Record<"name" | "count" | "low" | "high" | "cur", number>;

  constructor(
    private readonly dialect: Dialect,
    private readonly folders: readonly FolderSummary[],
  ) {
    this.width = {
      name: widest(folders, ({ name }) => byteLength(name)) + "+".length,
      count: widest(folders, ({ count }) => (count === 0 ? "no".length : digits(count))) || 1,
      low: digits(widest(folders, ({ low }) => low)),
      high: digits(widest(folders, ({ high }) => high)),
      cur: digits(widest(folders, ({ cur }) => cur)),
    };
  }

  header(): string {
    const { name, count, cur } = this.width;
    return [
      "FOLDER".padEnd(name),
      "# MESSAGES".padStart(count + "has  messages".length),
      `${" RANGE".padEnd(this.rangeWidth - 1)};`,
      "CUR".padEnd(cur + "cur=".length),
      " (OTHERS)",
    ].join(" ");
  }

  rows(): string[] {
    return this.folders.map((folder) => {
      const name = padBytes(folder.name + (folder.isCurrent ? "+" : ""), this.width.name);
      const cur = folder.cur ? `; cur=${this.number(folder, "cur")}` : "";
      const gap = " ".repeat(cur ? 0 : this.width.cur + "; cur=".length);
      const others = folder.hasOthers ? `;${gap} (others)` : "";
      return `${name} has ${this.messages(folder)}${cur}${others}${this.fullStop}`;
    });
  }

  total(): string {
    const count = this.folders.reduce((sum, folder) => sum + folder.count, 0);
    const padding = count === 1 ? folderHabits(this.dialect).singularPadding : "";
    const folders = plural(this.folders.length, "folder");
    return `TOTAL = ${plural(count, "message")}${padding} in ${folders}${this.fullStop}`;
  }

  private get rangeWidth(): number {
    return this.width.low + this.width.high + "  (-)".length;
  }

  private get fullStop(): string {
    return folderHabits(this.dialect).fullStop;
  }

  private messages(folder: FolderSummary): string {
    if (folder.count === 0) {
      const gap = " ".repeat(folder.hasOthers ? this.rangeWidth : 0);
      return `${"no".padStart(this.width.count)} messages${gap}`;
    }
    const range = `(${this.number(folder, "low")}-${this.number(folder, "high")})`;
    return `${this.number(folder, "count")} message${folder.count === 1 ? " " : "s"}  ${range}`;
  }

  private number(folder: FolderSummary, column: "count" | "low" | "high" | "cur"): string {
    return String(folder[column]).padStart(this.width[column]);
  }
}
