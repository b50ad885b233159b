import { existsSync } from "node:fs";
import type { Program, Result } from "../support/home.ts";

/** Debian's two packages claim the same paths, so scripts/install-peers unpacks mmh here. */
const MMH_PREFIX = process.env.MMH_PEER ?? "/opt/mmh-peer";

export const NMH: Program = { path: "/usr/bin/mh:/usr/lib/mh" };
export const MMH: Program = { path: `${MMH_PREFIX}/usr/bin/mh:${MMH_PREFIX}/usr/lib/mmh` };

for (const { path } of [NMH, MMH]) {
  if (!existsSync(path.split(":")[0])) throw new Error("Run scripts/install-peers first, as root.");
}

/** mmh has many failing statuses where we have 1, and ends some errors with an empty line. */
export function ignoringMmhManners({ stdout, stderr, status }: Result): Result {
  return { stdout, stderr: stderr.replace(/\n+/g, "\n"), status: Math.min(status, 1) };
}
