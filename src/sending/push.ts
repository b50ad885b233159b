/** `send -push`: sending in the background, where a failure is reported by mail. */
import { closeSync } from "node:fs";
import { basename, dirname } from "node:path";
import { asksEncryption } from "../crypto/request.ts";
import { contentOf } from "../message/chunks.ts";
import { readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { fail } from "../system/errors.ts";
import { below, open, realPath } from "../system/files.ts";
import { findProgram } from "../system/programs.ts";
import { spawn } from "../system/spawning.ts";
import { withSpool } from "./post/spool.ts";

/** Starts `send` with `args` in a session of its own, and does not wait for it. */
export function startInBackground(mh: Mh, args: readonly string[]): void {
  const file = realPath(mh.executable);
  // Under the name of a command, as a hard link is, our file can run no other.
  const [program, ...before] = mh.hasCommand(basename(file))
    ? [below(dirname(file), "send")]
    : [file, "send"];
  if (!findProgram(mh, program)) fail(`unable to exec ${program}`);
  spawn(program, [...before, ...args], {
    cwd: mh.cwd,
    env: mh.env,
    detached: true,
    stdio: "ignore",
  }).unref();
}

/** Runs `send` on one draft. If that fails, mails its output to the user, with the draft or not. */
export function sendUnattended(
  mh: Mh,
  switches: readonly string[],
  draft: string,
  { forward = true }: { forward?: boolean },
): Promise<void> {
  return withSpool(mh, async (spool) => {
    const args = [...switches, "-nopush", "-unattended", draft];
    const { path: output, status } = await spool.capture((fd) =>
      mh.run("send", args, { stdout: fd, stderr: fd }),
    );
    if (status === 0) return;

    // The notice is mail too, and goes in clear.
    const encloses = forward && !asksEncryption(mh, withSource(draft, readHeader));
    const subject = `send failed on ${encloses ? "enclosed draft" : draft}`;
    const stdin = open(spool.write(notice(output, encloses ? draft : undefined)), "r");
    try {
      await runProc(mh, "mailproc", [loginName(mh), "-subject", subject], { stdin });
    } finally {
      closeSync(stdin);
    }
  });
}

function* notice(output: string, draft: string | undefined): Generator<Buffer> {
  yield* contentOf(output);
  if (draft === undefined) return;
  yield Buffer.from("\n------- Unsent Draft\n\n");
  yield* contentOf(draft);
  yield Buffer.from("\n------- End of Unsent Draft\n");
}
