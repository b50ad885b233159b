/** How `repl` and `forw` bring messages into a draft. */
import { closeSync } from "node:fs";
import { basename } from "node:path";
import { enclosedIdentities } from "../building/enclosed-identities.ts";
import { findForm } from "../format/forms.ts";
import { withField } from "../message/header-text.ts";
import { draftHabits, ENCLOSES_FIELD } from "../profile/habits/drafts.ts";
import { findMhFile, type Mh } from "../profile/mh.ts";
import type { Selection } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { below, exists, readChunks } from "../system/files.ts";
import { openAnonymousFile } from "../system/temporary.ts";

export interface Inclusion {
  /** The name of the mhl form through which they pass. */
  filter: string | undefined;
  /** Whether they are enclosed as MIME parts. */
  mime: boolean;
}

export interface EnclosureOptions {
  readonly build?: boolean;
  readonly tidy?: boolean;
}

/** A filter's text, and the name by which mhl will find it from any directory. */
export function findFilter(mh: Mh, name: string): { text: string; path: string } {
  const text = findForm(mh, name) ?? fail(`unable to read ${name}: No such file or directory`);
  const local = below(mh.cwd, name);
  return { text, path: findMhFile(mh, name) ?? (exists(local) ? local : name) };
}

export function hasOwnMhl({ profile }: Mh): boolean {
  return basename(profile.get("mhlproc") || "mhl") !== "mhl";
}

/** Adds to a draft the request that mhbuild enclose these messages. */
export function withEnclosure(
  mh: Mh,
  form: string,
  selection: Selection,
  description: string,
  { build, tidy }: EnclosureOptions,
): string {
  const { folder, messages } = selection;
  // A script or a front end expects the draft to be just as MH writes it.
  const isGuarded = tidy || (!build && mh.stdin.isTerminal);
  const draft = isGuarded ? withField(form, ENCLOSES_FIELD, enclosedIdentities(selection)) : form;
  const { enclosesByField, attachField } = draftHabits(mh.dialect);
  const list = `+${folder.path} ${[...messages].join(" ")}`;
  if (enclosesByField) return withField(draft, attachField(mh), list);
  return `${draft}#forw [${description}] ${list}\n`;
}

/** What a program writes to the descriptor that it is given. If it fails, there is to be no draft. */
export async function outputOf(
  mh: Mh,
  name: string,
  run: (stdout: number) => Promise<number>,
): Promise<Iterable<Buffer>> {
  const fd = openAnonymousFile(mh);
  try {
    const status = await run(fd);
    if (status !== 0) fail(`${name} failed with status ${status}; no draft was made`);
  } catch (error) {
    closeSync(fd);
    throw error;
  }
  return readAndClose(fd);
}

function* readAndClose(fd: number): Generator<Buffer> {
  try {
    yield* readChunks(fd);
  } finally {
    closeSync(fd);
  }
}
