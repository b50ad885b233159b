/**
 * The entries of one pair, as lines of JSON after one with the version and the UIDVALIDITY. It is
 * appended to: a later line for a UID takes the place of an earlier, and a UID alone drops it.
 */
import { fdatasyncSync } from "node:fs";
import { streamFile } from "../message/chunks.ts";
import { byteStrings, inWholeLines } from "../message/lines.ts";
import { chunksOf } from "../message/source.ts";
import { attempt } from "../system/errors.ts";
import { exists, rename, unlinkIfPresent, withFile, writeAll } from "../system/files.ts";
import { parseJson } from "../system/json.ts";
import type { Entry, Pairing } from "./model.ts";
import { FORMAT_VERSION } from "./state.ts";

const LINES_A_WRITE = 2000;

type Row = [number, number, number, string, string, number, (string | null)?, boolean?];

export interface LedgerContent {
  entries: Entry[];
  /** Whether it is missing, or has lines that cannot be read. */
  isDamaged: boolean;
  /** Whether it must be rewritten before more is added, or has grown enough to be worth that. */
  isStale: boolean;
}

export class Ledger {
  private waiting: string[] = [];

  constructor(
    readonly path: string,
    private readonly pair: Pairing,
  ) {}

  /** Entries from before a change of UIDVALIDITY lose their UIDs, and keep their marks. */
  read(): LedgerContent {
    const entries = new Map<number, Entry>();
    let heading: { uidvalidity?: number } | undefined;
    let [lines, isDamaged] = [0, false];
    const chunks = exists(this.path) ? streamFile(this.path, chunksOf) : [];
    for (const text of inWholeLines(byteStrings(chunks))) {
      for (const line of text.split("\n").filter(Boolean)) {
        const row = parseJson(line);
        if (lines++ === 0) heading = row as typeof heading;
        else if (typeof row === "number") entries.delete(row);
        else if (Array.isArray(row) && row.length >= 6) {
          const [uid, flags, number, stamp, key, size, id, isTaken] = row as Row;
          entries.set(uid, { uid, flags, number, stamp, key, size, id: id ?? undefined, isTaken });
        } else isDamaged = true;
      }
    }
    const hasLostUids = !heading || heading.uidvalidity !== this.pair.uidvalidity;
    const all = [...entries.values()];
    if (hasLostUids)
      all.forEach((entry, index) => Object.assign(entry, { uid: -1 - index, isTaken: false }));
    const isStale = hasLostUids || isDamaged || lines > 2 * all.length + LINES_A_WRITE;
    return { entries: all, isDamaged: isDamaged || !heading, isStale };
  }

  rewrite(entries: readonly Entry[]): void {
    const heading = { version: FORMAT_VERSION, uidvalidity: this.pair.uidvalidity };
    const fresh = new Ledger(`${this.path}.new`, this.pair);
    attempt(`unable to write ${this.path}`, () => {
      unlinkIfPresent(fresh.path);
      fresh.waiting.push(JSON.stringify(heading));
      for (const entry of entries) fresh.put(entry);
      fresh.flush({ sync: entries.length > 0 });
      rename(fresh.path, this.path);
    });
  }

  put({ uid, flags, number, stamp, key, size, id, isTaken }: Entry): void {
    const rest = isTaken ? [id, true] : id ? [id] : [];
    this.waiting.push(JSON.stringify([uid, flags, number, stamp, key, size, ...rest]));
    if (this.waiting.length >= LINES_A_WRITE) this.flush();
  }

  drop(uid: number): void {
    this.waiting.push(String(uid));
  }

  /** A line that a crash loses only makes the next sync pair that message again. */
  flush({ sync = false } = {}): void {
    if (this.waiting.length === 0 && !sync) return;
    // The first line end closes a torn line, if there is one.
    const text = `\n${this.waiting.splice(0).join("\n")}\n`;
    attempt(`unable to write ${this.path}`, () =>
      withFile(this.path, "a", (fd) => {
        writeAll(fd, Buffer.from(text));
        if (sync) fdatasyncSync(fd);
      }),
    );
  }
}
