// Jest's global set-up: installs the bundle once, where every test can reach it.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function install() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "mmh-test-")));
  chmodSync(scratch, 0o755);
  mkdirSync(join(scratch, "etc"));
  const bundle = join(__dirname, "../../dist/mmh");
  execFileSync(process.execPath, [bundle, "install", join(scratch, "bin")]);
  process.env.MMH_TEST_SCRATCH = scratch;
}
