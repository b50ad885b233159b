import { fstatSync } from "node:fs";
import { tolerating } from "../errors.ts";
import { isSameFile, stat } from "../files.ts";
import { library } from "../libraries.ts";

export function isTerminal(fd: number): boolean {
  // node:tty is slow to load, so rule out pipes, files and /dev/null first.
  const stats = tolerating(["EBADF"], () => fstatSync(fd));
  if (!stats?.isCharacterDevice() || isSameFile(stats, stat("/dev/null"))) return false;
  return library.tty().isatty(fd);
}

/** The size of the terminal on standard error or output, if there is one that knows it. */
export function terminalSize(fd: number): { columns: number; rows: number } | undefined {
  if ((fd !== 1 && fd !== 2) || !isTerminal(fd)) return undefined;
  const { columns, rows } = fd === 1 ? process.stdout : process.stderr;
  return columns > 0 ? { columns, rows } : undefined;
}
