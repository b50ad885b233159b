/** The terminal's erase and kill characters, which Node can reach only through stty(1). */
import { fail } from "../errors.ts";
import type { Host } from "../host.ts";
import { library } from "../libraries.ts";

interface EditingKeys {
  readonly erase?: string;
  readonly kill?: string;
}

/** Announces the keys, each a character or `\nnn` in octal, and has them hold during `use`. */
export async function withEditingKeys<T>(
  host: Host,
  { erase, kill }: EditingKeys,
  use: () => Promise<T>,
): Promise<T> {
  if (erase === undefined && kill === undefined) return use();
  if (!host.stdin.isTerminal) {
    host.stdout.line(`erase ${spelled(erase ?? "\\0")}, kill ${spelled(kill ?? "\\0")}, intr ^@`);
    return use();
  }
  const saved = stty(host, ["-g"]).trim();
  try {
    if (erase !== undefined) stty(host, ["erase", spelled(erase)]);
    if (kill !== undefined) stty(host, ["kill", spelled(kill)]);
    const settings = stty(host, ["-a"]);
    const describe = (name: string): string =>
      `${name} ${new RegExp(`\\b${name} = (\\S+);`).exec(settings)?.[1] ?? "?"}`;
    host.stdout.line(["erase", "kill", "intr"].map(describe).join(", "));
    return await use();
  } finally {
    stty(host, [saved]);
  }
}

function spelled(key: string): string {
  const code = /^\\[0-7]{1,3}$/.test(key) ? parseInt(key.slice(1), 8) : key.charCodeAt(0) || 0;
  const isControl = code < 0x20 || code === 0x7f;
  return isControl ? `^${String.fromCharCode(code ^ 0x40)}` : String.fromCharCode(code);
}

function stty({ stdin, env }: Host, args: readonly string[]): string {
  const { status, stdout } = library
    .childProcess()
    .spawnSync("stty", args, { env, stdio: [stdin.fd, "pipe", "ignore"], encoding: "utf8" });
  return status === 0 ? stdout : fail("unable to set the terminal's erase and kill characters");
}
