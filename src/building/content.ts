/** What a draft asks to have in a message, before any encoding is chosen. */
import { fstatSync } from "node:fs";
import { contentOf } from "../message/chunks.ts";
import type { Data } from "../message/mime/editable.ts";
import type { ParameterField } from "../message/mime/parameters.ts";
import { attempt } from "../system/errors.ts";
import { readFile, withFile } from "../system/files.ts";

export interface Labels {
  /** The Content-Type. Its `value` is in lower case. */
  type: ParameterField;
  /** Without its brackets. If undefined, one is made up; if empty, there is none. */
  id?: string;
  description?: string;
  disposition?: ParameterField;
  /** The transfer encoding that the user insists on. */
  encoding?: string;
}

export type Content = Labels &
  ({ data: Data } | { parts: Content[] } | { external: ParameterField["parameters"] });

export function fieldOf(value: string, parameters: Record<string, string> = {}): ParameterField {
  return { value, parameters: new Map(Object.entries(parameters)), comments: [] };
}

export function isText({ type }: Labels): boolean {
  return type.value.startsWith("text/");
}

/** Fails at once, with `complaint` and the reason, if the file cannot be read. */
export function fileData(path: string, complaint: string): Data {
  // A pipe cannot be read twice, and a file of /proc claims to be empty.
  const readOnce = (fd: number): Buffer | undefined => {
    const stats = fstatSync(fd);
    return stats.isFile() && stats.size > 0 ? undefined : readFile(fd);
  };
  const piped = attempt(complaint, () => withFile(path, "r", readOnce));
  return () => (piped ? [piped] : contentOf(path));
}
