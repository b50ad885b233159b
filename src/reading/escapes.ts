/** The `%` escapes of a display string. */
import type { Part } from "../message/mime/part.ts";
import { descriptionOf } from "../parts/summary.ts";
import { shellCommand } from "../system/shell.ts";

interface Expansion {
  argv: string[];
  /** `%F`: standard input is the terminal, not the content. */
  keepsInput: boolean;
  /** `%l` and `%p`: the part's marker comes first. */
  isMarked: boolean;
}

export function expand(template: string, part: Part, files: readonly string[]): Expansion {
  const used = new Set<string>();
  const argv = shellCommand(template, /%(\{[^}]*\}|[acdefFlps%])/g, (name) => {
    used.add(name);
    const values = valuesOf(name, part, files).map((value) => value.replaceAll("\0", ""));
    // An empty value is an argument only if the entry has quotes around it.
    return values.filter((value) => value !== "");
  });
  return { argv, keepsInput: used.has("F"), isMarked: used.has("l") || used.has("p") };
}

function valuesOf(name: string, part: Part, files: readonly string[]): readonly string[] {
  const { parameters } = part.contentType;
  if (name.startsWith("{")) return [parameters.get(name.slice(1, -1).toLowerCase()) ?? ""];
  if (name === "a") return Array.from(parameters, ([key, value]) => `${key}="${value}"`);
  if (name === "c") return [parameters.get("charset")?.toUpperCase() ?? "US-ASCII"];
  if (name === "d") return [descriptionOf(part)];
  if (name === "f" || name === "F") return files;
  if (name === "s") return [part.type.replace(/.*\//, "")];
  return name === "%" ? ["%"] : [];
}
