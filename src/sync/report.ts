/** Telling of a sync: a line or a JSON object for each change, a summary, and each problem once. */
import type { Account } from "../account/account.ts";
import { harmless } from "../format/display.ts";
import { jsonLine } from "../format/json.ts";
import type { Mh } from "../profile/mh.ts";
import type { FolderStep, Step } from "./model.ts";
import type { Reporter, Run } from "./run.ts";

/** A change as `-json` gives it. The manual promises this shape. */
interface Change {
  action: string;
  side: "local" | "server";
  folder: string;
  number?: number;
  uid?: number;
  to?: string;
  toNumber?: number;
  add?: string[];
  remove?: string[];
}

const SUMMARIES: Record<string, string> = {
  download: "new",
  upload: "uploaded",
  move: "moved",
  refile: "moved",
  copy: "copied",
  trash: "deleted",
  expunge: "deleted",
  remove: "deleted",
  mark: "marked",
  create: "created",
  rename: "renamed",
};

export class Report implements Reporter {
  /** The numbers of the messages that have come down, by their pairs' folders. */
  readonly arrivals = new Map<string, number[]>();
  /** How many of those are news: not sent, filed as junk or deleted. */
  news = 0;
  readonly problems = new Set<string>();
  run: Run | undefined;
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly mh: Mh,
    private readonly account: Account,
    private readonly manner: { json?: boolean; lists?: boolean },
    /** Those that have been printed already, and need not be again. */
    private readonly earlier: ReadonlySet<string> = new Set(),
  ) {}

  did(step: Step | FolderStep, number?: number): void {
    const { mh, account, manner, counts } = this;
    const { folder, role = "inbox" } = step.pair;
    if (step.action === "download" && number) {
      if (!this.arrivals.get(folder)?.push(number)) this.arrivals.set(folder, [number]);
      if (role === "inbox") this.news++;
    }
    for (const change of this.changesOf(step, number)) {
      const word = SUMMARIES[change.action] ?? change.action;
      if (!(change.action === "download" && role === "trash"))
        counts.set(word, (counts.get(word) ?? 0) + 1);
      if (manner.json) mh.stdout.line(jsonLine({ account: account.name, ...change }));
      else if (manner.lists) mh.stdout.line(harmless(`${account.name}: ${lineFor(change)}`));
    }
  }

  problem(text: string): void {
    const line = harmless(text.startsWith("account-") ? text : `${this.account.name}: ${text}`);
    if (!this.problems.has(line) && !this.earlier.has(line)) this.mh.warn(line);
    this.problems.add(line);
  }

  /** Only a terminal gets it, and with `evenIfIdle` also when nothing was done. */
  summarise({ evenIfIdle = true } = {}): void {
    const { mh, manner, counts } = this;
    const text = Array.from(counts, ([word, count]) => `${count} ${word}`).join(", ");
    const idle = evenIfIdle && this.problems.size === 0 ? "up to date" : "";
    if (mh.stdout.isTerminal && !manner.json && (manner.lists ? !text && idle : text || idle)) {
      mh.stdout.line(`${this.account.name}: ${text || idle}`);
    }
    mh.stdout.flush();
  }

  private changesOf(step: Step | FolderStep, number: number | undefined): Change[] {
    const { action, pair } = step;
    const { folder } = pair;
    if ("side" in step) {
      const { side, name } = step;
      if (action === "create") return [{ action, side, folder }];
      const old = this.run?.naming.folderOf(pair.mailbox) ?? "";
      return [
        {
          action,
          side,
          ...(side === "server" ? { folder: old, to: folder } : { folder, to: name }),
        },
      ];
    }
    if ("filed" in step && step.filed) {
      return [
        { action: "move", side: "server", folder, uid: step.remote.uid, to: step.filed.folder },
      ];
    }
    const uid = "remote" in step ? step.remote.uid : undefined;
    switch (step.action) {
      case "forget":
      case "wait":
        return [];
      case "mark": {
        const sides = {
          local: [step.file.flags, step.here],
          server: [step.remote.flags, step.there],
        } as const;
        return (["local", "server"] as const).flatMap((side) => {
          const [from, to] = sides[side];
          const [add, remove] = [to & ~from, from & ~to].map((bits) =>
            this.run?.marks.flagsOf(bits),
          );
          return from === to
            ? []
            : { action, side, folder, number: step.file.number, uid, add, remove };
        });
      }
      case "move":
      case "copy":
        return [
          { action, side: "server", folder, uid, to: step.to.folder, toNumber: step.file.number },
        ];
      case "refile":
        return [
          {
            action,
            side: "local",
            folder,
            number: step.file.number,
            to: step.to.folder,
            toNumber: number,
          },
        ];
      default: {
        const side = action === "download" || action === "remove" ? "local" : "server";
        return [{ action, side, folder, number: "file" in step ? step.file.number : number, uid }];
      }
    }
  }
}

function lineFor({ action, side, folder, number, uid, to, add = [], remove = [] }: Change): string {
  const message = number ? ` ${number}` : uid ? ` UID ${uid}` : "";
  const flags = [...add.map((flag) => ` +${flag}`), ...remove.map((flag) => ` -${flag}`)].join("");
  const isObvious = action === "download" || action === "upload";
  const where = isObvious ? "" : side === "local" ? " here" : " on the server";
  return `${action} +${folder}${message}${to ? ` to +${to}` : ""}${flags}${where}`;
}
