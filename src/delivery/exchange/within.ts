import { dirname } from "node:path";
import { ignoringSystemErrors } from "../../system/errors.ts";
import { below, realPath } from "../../system/files.ts";

/** Whether `path`, which need not exist yet, is `directory` or below it, by whichever names. */
export function isWithin(path: string, directory: string): boolean {
  const real = (name: string): string | undefined =>
    ignoringSystemErrors(() => below(realPath(name), ""));
  const [inner, outer] = [real(path), real(directory)];
  if (inner === undefined) return path !== dirname(path) && isWithin(dirname(path), directory);
  return outer !== undefined && inner.startsWith(outer);
}
