import { ignoringSystemErrors } from "./errors.ts";

/**
 * Moves the process into `directory`, and gives the function that moves it back; undefined if it
 * cannot. This is only for speed: all our other paths are absolute, or start from the Host's `cwd`.
 */
export function enterDirectory(directory: string): (() => void) | undefined {
  const before = ignoringSystemErrors(() => {
    const cwd = process.cwd();
    process.chdir(directory);
    return cwd;
  });
  return before === undefined ? undefined : () => ignoringSystemErrors(() => process.chdir(before));
}
