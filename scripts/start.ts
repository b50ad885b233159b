// `npm start`: builds, then runs the given command, or else the tour.
import { spawnSync } from "node:child_process";
import { buildExecutable } from "./bundle/executable.ts";

export async function main(): Promise<void> {
  const args = process.argv.length > 2 ? process.argv.slice(2) : ["demo"];
  const { status } = spawnSync(process.execPath, [await buildExecutable(), ...args], {
    stdio: "inherit",
    cwd: process.env.INIT_CWD,
  });
  process.exitCode = status ?? 1;
}
