/** The mail that the benchmark runs on. */
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";

interface Sizes {
  /** Messages in +big. */
  big: number;
  /** Folders of 1,000 messages each. */
  folders: number;
  /** Messages that are sorted, refiled and incorporated. */
  changed: number;
  mboxBytes: number;
  attachmentBytes: number;
}

export function sizesAt(scale: number): Sizes {
  const scaled = (size: number): number => Math.ceil(size * scale);
  return {
    big: scaled(100_000),
    folders: scaled(1000),
    changed: scaled(20_000),
    mboxBytes: scaled(1e9),
    attachmentBytes: scaled(5e8),
  };
}

/** The messages below `directory`, or else a thousand invented ones of about 4 KB. */
export function sampleMessages(directory: string | undefined): Buffer[] {
  if (directory === undefined) return Array.from({ length: 1000 }, (_, index) => invented(index));
  return (readdirSync(directory, { recursive: true }) as string[])
    .sort()
    .map((name) => join(directory, name))
    .filter((path) => /\/\d+$/.test(path) && statSync(path).isFile())
    .map((path) => Buffer.from(readFileSync(path, "latin1").replace(/^From .*\n/, ""), "latin1"));
}

const WORDS = "the quick survey of our river meadow found seven herons near an old mill".split(" ");

function invented(index: number): Buffer {
  const words = (count: number, seed: number): string =>
    Array.from(
      { length: count },
      (_, place) => WORDS[(seed * 7 + place * place) % WORDS.length],
    ).join(" ");
  const date = new Date(1.6e12 + ((index * 7919) % 1000) * 36e5)
    .toUTCString()
    .replace("GMT", "+0000");
  const hops = [1, 2, 3, 4, 5].map(
    (hop) => `Received: from relay${hop}.example.net (relay${hop}.example.net [192.0.2.${hop}])
\tby mx.example.org with ESMTP id ${index}A${hop}\n\tfor <me@example.org>; ${date}`,
  );
  const lines = Array.from({ length: 45 }, (_, line) => words(12, index + line));
  return Buffer.from(`${hops.join("\n")}
From: Sender Number${index % 500} <sender${index % 500}@example.net>
To: me@example.org
Date: ${date}
Subject: ${words(5, index)} ${index}
Message-ID: <${index}@example.net>
In-Reply-To: <${index - (index % 4)}@example.net>
MIME-Version: 1.0
Content-Type: text/plain; charset=us-ascii

${lines.join("\n")}\n${index % 500 === 0 ? "A heronry at last.\n" : ""}`);
}

/** Gives the size of all the messages. */
export function writeFolder(path: string, count: number, samples: readonly Buffer[]): number {
  mkdirSync(path, { recursive: true });
  let bytes = 0;
  for (let number = 1; number <= count; number++) {
    const message = samples[(number - 1) % samples.length]?.toString("latin1") ?? "";
    // Each copy has ids of its own, or they would all be one conversation, with no word to learn.
    const copy = Math.floor((number - 1) / samples.length);
    const own = message
      .replace(/^(message-id|in-reply-to|references):.*(\n[ \t].*)*/gim, (field) =>
        field.replaceAll("<", `<${copy}x`),
      )
      .replace(/^received:.*(\n[ \t].*)*/gim, (field) => field.replace(/\bid /g, `id ${copy}x`));
    writeFileSync(join(path, String(number)), own, "latin1");
    bytes += own.length;
  }
  writeFileSync(join(path, ".mh_sequences"), `cur: 1\nunseen: ${Math.ceil(count / 2)}-${count}\n`);
  return bytes;
}

/** Stops at `count` messages or at `bytes`, whichever comes first. */
export function writeMbox(
  path: string,
  samples: readonly Buffer[],
  { count = Infinity, bytes = Infinity },
): void {
  const entries = samples.map((message) => {
    const quoted = message
      .toString("latin1")
      .replace(/^From /gm, ">From ")
      .trimEnd();
    return Buffer.from(`From me@example.org Mon Jul  1 10:00:00 2024\n${quoted}\n\n`, "latin1");
  });
  const fd = openSync(path, "w");
  for (let index = 0, size = 0; index < count && size < bytes; index++) {
    size += writeSync(fd, entries[index % entries.length] ?? Buffer.of());
  }
  closeSync(fd);
}

export function writeAttachment(path: string, bytes: number): void {
  const block = `${Buffer.alloc(57, "attachment").toString("base64")}\n`.repeat(10_000);
  const fd = openSync(path, "w");
  writeSync(
    fd,
    "MIME-Version: 1.0\nContent-Type: application/octet-stream\nContent-Transfer-Encoding: base64\n\n",
  );
  for (let size = 0; size < bytes; size += 570_000) writeSync(fd, block);
  closeSync(fd);
}
