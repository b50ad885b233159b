/** Passing a new draft to the whatnowproc, which learns all about it from the environment. */
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc, runUserProgram } from "../profile/procs.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { stat } from "../system/files.ts";
import type { Environment } from "../system/host.ts";
import type { Originals } from "./original.ts";

/** An empty `editor` or `whatnowproc` means none. */
interface HandOverOptions {
  readonly editor?: string;
  readonly whatnowproc?: string;
  readonly build?: boolean;
  readonly annotate?: boolean;
  readonly inplace?: boolean;
  readonly atfile?: boolean;
}

interface Purpose {
  /** Whether the draft was there before. */
  isResumed?: boolean;
  originals?: Originals;
  /** What the draft does to the originals. It is also the name of their annotation. */
  relation?: "Replied" | "Forwarded" | "Resent";
}

/** Gives the status of the whatnowproc. */
export async function handOver(
  mh: Mh,
  path: string,
  options: HandOverOptions,
  purpose: Purpose,
): Promise<number> {
  const { whatnowproc, build } = options;
  if (build || whatnowproc === "") return 0;
  const env = { mhdraft: path, ...variables(mh, options, purpose) };
  return whatnowproc
    ? runUserProgram(mh, whatnowproc, [], { env })
    : runProc(mh, "whatnowproc", [], { env });
}

/** Each is set or removed, so that nothing is inherited from another draft in the making. */
function variables(mh: Mh, options: HandOverOptions, purpose: Purpose): Environment {
  const { told, editor } = draftHabits(mh.dialect);
  const { isResumed = false, originals, relation } = purpose;
  const alternate = relation === "Forwarded" ? undefined : originals?.path;
  const annotated = options.annotate ? originals?.selection : undefined;
  return {
    mheditor: (options.editor ?? editor(mh)) || undefined,
    mhuse: digit(isResumed),
    mhdist: digit(relation === "Resent"),
    mhaltmsg: alternate,
    editalt: told.editalt ? alternate : undefined,
    mhatfile: digit(options.atfile ?? told.atfile),
    mhfolder: originals?.selection?.folder.path,
    mhannotate: annotated && relation,
    mhinplace: annotated && digit(options.inplace ?? told.inplace),
    mhmessages: annotated?.messages.toString(),
    mmhidentities: annotated && inodesOf(annotated),
  };
}

/** Numbers may change before the draft is sent. Inodes do not. */
function inodesOf({ folder, messages }: Selection): string {
  return Array.from(messages, (number) => stat(folder.pathOf(number))?.ino ?? 0).join(" ");
}

function digit(value: boolean | undefined): string | undefined {
  return value === undefined ? undefined : String(Number(value));
}
