import { FORBIDDEN, MISSING, tolerating } from "../system/errors.ts";
import { readTextFile } from "../system/files.ts";

export interface Account {
  name: string;
  fullName: string;
  home: string;
}

/** An account in the password file. */
export function findAccount(name: string): Account | undefined {
  const text = tolerating([...MISSING, ...FORBIDDEN], () => readTextFile("/etc/passwd")) ?? "";
  const line = text.split("\n").find((entry) => entry.startsWith(`${name}:`));
  if (line === undefined) return undefined;
  const [details = "", home = "/"] = line.split(":").slice(4);
  return { name, fullName: details.replace(/,.*/, ""), home };
}
