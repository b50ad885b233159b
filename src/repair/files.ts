/** Repairing files and messages, in place or into another file. */
import { constants, fstatSync, type Stats } from "node:fs";
import { dirname } from "node:path";
import { contentOf, writeChunks } from "../message/chunks.ts";
import { withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { runUserProgram } from "../profile/procs.ts";
import { replaceWhole } from "../store/messages/replace.ts";
import { rewriteMessage } from "../store/messages/rewrite.ts";
import { attempt, describeError, Exit, fail } from "../system/errors.ts";
import { access, below, exists, isSameFile, realPath, stat, unlink } from "../system/files.ts";
import { saveTemporary, withTemporaryDirectory } from "../system/temporary.ts";
import { withProgress } from "../system/terminal/progress.ts";
import type { Repair, RepairOptions } from "./job.ts";
import { repairMessage } from "./repair.ts";

export interface Target {
  name: string;
  /** Standard input has none. */
  path?: string;
}

interface Disposal {
  /** Where all the messages go, repaired or not. By default, each is replaced if it was repaired. */
  outfile: string | undefined;
  rmmproc: string | undefined;
}

/** Gives the status. A message that cannot be repaired is reported, and stays as it is. */
export function fixFiles(
  mh: Mh,
  targets: readonly Target[],
  options: RepairOptions,
  { outfile, rmmproc }: Disposal,
): Promise<number> {
  return withTemporaryDirectory(mh, async (scratch) => {
    const results: string[] = [];
    let status = 0;
    for (const target of withProgress(mh, targets)) {
      const path = target.path ?? saveTemporary(scratch, mh.stdin.chunks());
      const repair = { mh, options, name: target.name, scratch };
      let result = path;
      try {
        const original = stat(path);
        result = repairedCopy(repair, path) ?? path;
        if (outfile === undefined && target.path !== undefined && result !== path) {
          await replace(mh, { path, original }, result, rmmproc);
          unlink(result);
        }
      } catch (error) {
        if (error instanceof Exit) throw error;
        mh.warn(`unable to fix ${target.name}: ${describeError(error)}`);
        status = 1;
      }
      // In a delivery pipeline, even a message that cannot be repaired must come out.
      if (outfile !== undefined && exists(result)) results.push(result);
    }
    if (outfile !== undefined && results.length > 0) {
      await writeOut(mh, outfile, contentsOf(results));
    }
    return status;
  });
}

/** The path of a temporary file with the repaired message, if it needs repair. */
function repairedCopy(repair: Repair, path: string): string | undefined {
  return withSource(path, (source) => {
    const message = repairMessage(repair, source);
    return message && saveTemporary(repair.scratch, message.chunks());
  });
}

async function replace(
  mh: Mh,
  { path, original }: { path: string; original: Stats | undefined },
  repaired: string,
  rmmproc: string | undefined,
): Promise<void> {
  // A converter may take long, and no lock is held while it runs.
  const checkUnchanged = (now: Stats | undefined): void => {
    if (!isSameFile(now, original) || now?.size !== original?.size) {
      fail("it has changed meanwhile");
    }
  };
  if (rmmproc === undefined) {
    const edit = (fd: number): Iterable<Buffer> => {
      checkUnchanged(fstatSync(fd));
      return contentOf(repaired);
    };
    rewriteMessage(mh, path, edit, { backUp: true });
    return;
  }
  await replaceWhole(path, contentOf(repaired), modeOf(original), async () => {
    checkUnchanged(stat(path));
    const status = await runUserProgram(mh, rmmproc, [path]);
    if (status !== 0 && exists(path)) fail(`${rmmproc} exited ${status}`);
  });
}

async function writeOut(mh: Mh, outfile: string, content: Iterable<Buffer>): Promise<void> {
  if (outfile === "-") {
    for (const chunk of content) mh.stdout.write(chunk);
    return;
  }
  const path = below(mh.cwd, outfile);
  const present = stat(path);
  if (!present)
    attempt(`unable to open for writing ${outfile}`, () => access(dirname(path), constants.W_OK));
  // The file may be the very one that is being read.
  if (!present || present.isFile()) {
    await replaceWhole(present ? realPath(path) : path, content, modeOf(present));
    return;
  }
  attempt(`unable to write ${path}`, () => writeChunks(path, "w", content));
}

/** Mail in a new file is private. */
function modeOf(stats: Stats | undefined): number {
  return (stats?.mode ?? 0o600) & 0o777;
}

function* contentsOf(paths: readonly string[]): Generator<Buffer> {
  for (const path of paths) yield* contentOf(path);
}
