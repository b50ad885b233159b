/** The homes that the benchmark runs in: `main` has one large folder, and `many` a thousand. */
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sampleMessages, sizesAt, writeAttachment, writeFolder, writeMbox } from "./store.ts";

/** A search for what is rare finds at most this many in 100,000 messages. */
const MOST_HITS = 200;

export interface Facts {
  /** Of +big. */
  messages: number;
  bytes: number;
  /** A rare word, and a rare sender. */
  word: string;
  name: string;
}

export function buildHomes(top: string, scale: number, mail: string | undefined): Facts {
  const sizes = sizesAt(scale);
  const samples = sampleMessages(mail).slice(0, sizes.big);
  if (samples.length === 0) throw new Error(`there are no messages below ${mail ?? ""}`);
  const [main, many] = [makeHome(top, "main"), makeHome(top, "many")];
  writeFolder(join(main, "Mail/small"), 20, samples);
  const bytes = writeFolder(join(main, "Mail/big"), sizes.big, samples);
  writeFolder(join(main, "pristine"), sizes.changed, samples);
  writeMbox(join(main, "some.mbox"), samples, { count: sizes.changed });
  writeMbox(join(main, "huge.mbox"), samples, { bytes: sizes.mboxBytes });
  writeAttachment(join(main, "huge.eml"), sizes.attachmentBytes);
  writeFileSync(join(main, "empty.js"), "#!/usr/bin/env node\n", { mode: 0o755 });
  writeFileSync(
    join(main, "big.list"),
    execFileSync("seq", ["-f", "Mail/big/%.0f", String(sizes.big)], { maxBuffer: Infinity }),
  );
  writeFileSync(
    join(main, ".notmuch-config"),
    `[database]\npath=${main}/notmuch\nmail_root=${main}/Mail/big\n[new]\nignore=.mh_sequences\n`,
  );

  writeFolder(join(many, "Mail/f1"), 1000, samples);
  // These are only ever listed, so links will do.
  for (let index = 2; index <= sizes.folders; index++) {
    execFileSync("cp", ["-al", join(many, "Mail/f1"), join(many, `Mail/f${index}`)]);
  }
  const texts = samples.map((message) => message.toString("latin1").toLowerCase());
  const senders = texts.map((text) => /^from:.*/m.exec(text)?.[0] ?? "");
  return {
    messages: sizes.big,
    bytes,
    word: rareIn(texts, /(?<= )[a-z]{7,9}(?=[ .,])/g),
    name: rareIn(senders, /\b[a-z][a-z\d]{3,}@/g),
  };
}

export function makeHome(top: string, name: string): string {
  const home = join(top, name);
  mkdirSync(join(home, "Mail"), { recursive: true });
  writeFileSync(join(home, ".mh_profile"), "Path: Mail\nUnseen-Sequence: unseen\n");
  return home;
}

/** The match of `shape` that is in as many of the texts as may be, and in no more; of several, the first. */
function rareIn(texts: readonly string[], shape: RegExp): string {
  const most = Math.max(1, Math.floor((texts.length * MOST_HITS) / 100_000));
  const counts = new Map<string, number>();
  for (const text of texts) {
    for (const word of new Set(text.match(shape))) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  const rare = [...counts].filter(([, count]) => count <= most).sort(([, a], [, b]) => b - a);
  const found = rare.find(([word]) => texts.filter((text) => text.includes(word)).length <= most);
  if (!found) throw new Error("the mail has no rare word, or no rare sender, to search for");
  return found[0];
}
