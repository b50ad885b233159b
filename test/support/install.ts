// Jest's global set-up: installs the bundle once, where every test can reach it.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function install() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "mmh-test-")));
  chmodSync(scratch, 0o755);
  mkdirSync(join(scratch, "etc"));
  mkdirSync(join(scratch, "tmp"));
  chmodSync(join(scratch, "tmp"), 0o1777);
  const executable = process.env.MMH_EXECUTABLE ?? join(__dirname, "../../dist/mmh");
  execFileSync(executable, ["install", join(scratch, "bin")]);
  process.env.MMH_TEST_SCRATCH = scratch;
}
