import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";

export default function uninstall() {
  const scratch = process.env.MMH_TEST_SCRATCH;
  // Some tests leave read-only folders.
  execFileSync("chmod", ["-R", "u+rwX", scratch]);
  rmSync(scratch, { recursive: true, force: true });
}
