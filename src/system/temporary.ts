import { mkdirSync, rmSync } from "node:fs";
import { attempt } from "./errors.ts";
import { below, native, open, unlink, withFile, writeAll } from "./files.ts";
import type { Host } from "./host.ts";

export function temporaryRoot({ env, cwd }: Host): string {
  return below(cwd, env.MHTMPDIR || env.TMPDIR || env.TMP || "/tmp");
}

/** Gives `use` a new directory that only the user can enter, and removes it after. */
export async function withTemporaryDirectory<T>(
  host: Host,
  use: (directory: string) => T | Promise<T>,
): Promise<T> {
  const root = temporaryRoot(host);
  const directory = below(root, `mmh-${uniqueName()}`);
  attempt(`unable to create temporary file in ${root}`, () => mkdirSync(native(directory), 0o700));
  try {
    return await use(directory);
  } finally {
    rmSync(native(directory), { recursive: true, force: true });
  }
}

/** An open file with no name, which vanishes when it is closed or the process ends. */
export function openAnonymousFile(host: Host): number {
  const root = temporaryRoot(host);
  const path = below(root, `mmh-${uniqueName()}`);
  const fd = attempt(`unable to create temporary file in ${root}`, () => open(path, "wx+"));
  unlink(path);
  return fd;
}

/** For files opened with O_EXCL, which is what keeps them safe: it need only be unlikely to exist. */
export function uniqueName(): string {
  return Math.random().toString(36).slice(2).padEnd(11, "0");
}

/** Writes a new private file in a temporary directory, and gives its path. */
export function saveTemporary(directory: string, content: Iterable<Uint8Array>): string {
  const path = below(directory, uniqueName());
  attempt(`unable to write in ${directory}`, () =>
    withFile(path, "wx", (fd) => {
      for (const chunk of content) writeAll(fd, chunk);
    }),
  );
  return path;
}
