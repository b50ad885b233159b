/** Writes the file that code-cache.ts reads. Any trouble only means that the next start is slower. */
import { constants, utimesSync } from "node:fs";
import { dirname } from "node:path";
import { ignoringSystemErrors } from "../errors.ts";
import { allows, makeDirectory, replaceFile, stat } from "../files.ts";
import { type CachedChunk, type CodeCache, type Heading, SEAL_SECONDS } from "./code-cache.ts";

/** Call it last, for the bytecode then includes each function that the command has run. */
export function keepCode(cache: CodeCache): void {
  ignoringSystemErrors(() => {
    if (!mayWriteIn(dirname(cache.path))) return;
    makeDirectory(dirname(cache.path), 0o700);
    if (cache.newAddon) writeSealed(cache.addonPath, cache.newAddon);
    if (cache.isOutdated) writeSealed(cache.path, formatCache(cache.key, chunksOf(cache)));
  });
}

function writeSealed(path: string, content: Buffer): void {
  replaceFile(path, content, { mode: 0o600 });
  utimesSync(path, SEAL_SECONDS, SEAL_SECONDS);
}

/** Root may be running with another user's $HOME, and must leave nothing of its own there. */
function mayWriteIn(directory: string): boolean {
  const stats = stat(directory);
  if (!stats) return directory !== dirname(directory) && mayWriteIn(dirname(directory));
  return stats.uid === process.geteuid?.() && allows(directory, constants.W_OK);
}

function chunksOf(cache: CodeCache): Map<string, CachedChunk | undefined> {
  const chunks = new Map(cache.names.map((name) => [name, cache.read(name)]));
  for (const [name, { text, script }] of cache.used) {
    chunks.set(name, { text, bytecode: script.createCachedData() });
  }
  return chunks;
}

function formatCache(key: string, chunks: Map<string, CachedChunk | undefined>): Buffer {
  const heading: Heading = { key, names: [], places: [] };
  const pieces: Buffer[] = [];
  let offset = 0;
  for (const [name, chunk] of chunks) {
    if (!chunk) continue;
    const text = Buffer.from(chunk.text);
    const length = text.length + chunk.bytecode.length;
    heading.names.push(name);
    heading.places.push([offset, text.length, length]);
    pieces.push(text, chunk.bytecode);
    offset += length;
  }
  const json = Buffer.from(JSON.stringify(heading));
  const jsonLength = Buffer.alloc(4);
  jsonLength.writeUInt32LE(json.length);
  return Buffer.concat([jsonLength, json, ...pieces]);
}
