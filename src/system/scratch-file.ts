import { attempt } from "./errors.ts";
import { below, withFile, writeAll } from "./files.ts";
import { uniqueName } from "./temporary.ts";

/** Writes a new private file in a temporary directory, and gives its path. */
export function saveTemporary(directory: string, content: Iterable<Uint8Array>): string {
  const path = below(directory, uniqueName());
  attempt(`unable to write in ${directory}`, () =>
    withFile(path, "wx", (fd) => {
      for (const chunk of content) writeAll(fd, chunk);
    }),
  );
  return path;
}
