/** What is compared: each check gives, for every message of a folder, what a program made of it. */
import { linkSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Folder, Side, Store } from "./store.ts";

type Results = Map<number, string>;

export interface Check {
  command: string;
  args: string[];
  run: (store: Store, side: Side, folder: Folder, args: string[]) => Results;
}

const FORMS = "default MMDDYY YYYYMMDD curses highlighted mailx nomime size time timely unseen";

const SEARCHES = [
  ["-from", "com"],
  ["-to", "org", "-or", "-cc", "org"],
  ["-subject", "^ *re:"],
  ["-not", "--in-reply-to", "."],
  ["-search", "thanks"],
  ["-after", "1 Sep 2002 00:00 +0000"],
  ["-before", "1 Jan 2020 00:00 +0000"],
];

const ORDERS = [[], ["-textfield", "subject"], ["-textfield", "subject", "-limit", "0"]];

export const CHECKS: Check[] = [
  ...[[], ["-width", "250"], ...FORMS.split(" ").map((name) => ["-form", `scan.${name}`])].map(
    (args) => ({ command: "scan", args, run: scanLines }),
  ),
  { command: "mhlist", args: ["-noheaders"], run: partListings },
  ...SEARCHES.map((args) => ({ command: "pick", args, run: hits })),
  ...ORDERS.map((args) => ({ command: "sortm", args, run: predecessors })),
];

/** A form may cut the number short, so lines are matched with messages by their position. */
function scanLines(store: Store, side: Side, { name }: Folder, args: string[]): Results {
  const numbers = store.run(side, "scan", [`+${name}`, "-format", "%(msg)"]);
  const lines = store.run(side, "scan", [`+${name}`, ...args]);
  return new Map(numbers.map((number, index) => [Number(number), lines[index] ?? ""]));
}

function partListings(store: Store, side: Side, folder: Folder, args: string[]): Results {
  const list = (messages: string): string[] =>
    store.run(side, "mhlist", [`+${folder.name}`, messages, ...args]);
  const results: Results = new Map();
  let number = 0;
  for (const line of list("all")) {
    number = Number(/^ {0,3}(\d+) /.exec(line)?.[1] ?? number);
    results.set(number, `${results.get(number) ?? ""}${line}\n`);
  }
  // One bad message may have stopped nmh.
  for (const missed of folder.numbers.filter((number) => side === "nmh" && !results.has(number))) {
    results.set(missed, [...list(String(missed)), ""].join("\n"));
  }
  return results;
}

function hits(store: Store, side: Side, { name }: Folder, args: string[]): Results {
  return new Map(
    store.run(side, "pick", [`+${name}`, ...args]).map((line) => [Number(line), "hit"]),
  );
}

/** Which message each one follows, so that one out of place does not count against all the rest. */
function predecessors(store: Store, side: Side, folder: Folder, args: string[]): Results {
  const scratch = mkdtempSync(join(store.root, "sorted-"));
  const originals = new Map<number, number>();
  for (const number of folder.numbers) {
    const path = join(scratch, String(number));
    linkSync(join(folder.path, String(number)), path);
    originals.set(statSync(path).ino, number);
  }
  store.run(side, "sortm", [`+${scratch}`, ...args]);
  const order = readdirSync(scratch)
    .filter((name) => /^\d+$/.test(name))
    .sort((a, b) => Number(a) - Number(b))
    .map((name) => originals.get(statSync(join(scratch, name)).ino) ?? 0);
  rmSync(scratch, { recursive: true });
  return new Map(order.map((number, index) => [number, `after ${order[index - 1] ?? "none"}`]));
}
