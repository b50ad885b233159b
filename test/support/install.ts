// Jest's global set-up: installs the bundle once, where every test can reach it.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const NOWHERE = "servers: nowhere..invalid\nsendmail: /nonexistent/sendmail\n";

export default function install() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "mmh-test-")));
  chmodSync(scratch, 0o755);
  mkdirSync(join(scratch, "etc"));
  // Unless a test names a transport, its mail reaches neither localhost:587 nor the real sendmail.
  writeFileSync(join(scratch, "etc/mts.conf"), NOWHERE);
  mkdirSync(join(scratch, "tmp"));
  chmodSync(join(scratch, "tmp"), 0o1777);
  const executable = process.env.MMH_EXECUTABLE ?? join(__dirname, "../../dist/mmh");
  execFileSync(executable, ["install", join(scratch, "bin")]);
  process.env.MMH_TEST_SCRATCH = scratch;
}
