/** The `%` escapes of a display string. */
import { decodeWords } from "../../message/encoded-words.ts";
import type { Part } from "../../message/mime/part.ts";

export interface Expansion {
  /** For `sh -c`. It holds no text from the message, only references to the variables in `env`. */
  script: string;
  env: Record<string, string>;
  /** `%F`: standard input is the terminal, not the content. */
  keepsInput: boolean;
  /** `%l`: the part's marker comes first. */
  isMarked: boolean;
}

export function expand(template: string, part: Part, files: readonly string[]): Expansion {
  const expansion: Expansion = { script: "", env: {}, keepsInput: false, isMarked: false };
  let quote = "";
  let count = 0;
  const reference = (value: string): string => {
    const variable = `MMH_VALUE_${++count}`;
    expansion.env[variable] = value.replaceAll("\0", "");
    return `${quote}"$${variable}"${quote}`;
  };

  expansion.script = template.replace(/%(?:\{[^}]*\}|.)|\\[^%]|['"]/gs, (token) => {
    if (token === quote) quote = "";
    else if (quote === "" && (token === "'" || token === '"')) quote = token;
    if (token === "%F") expansion.keepsInput = true;
    if (token === "%l") expansion.isMarked = true;
    if (token === "%%") return "%";
    return valuesOf(token, part, files)?.map(reference).join(" ") ?? token;
  });
  return expansion;
}

function valuesOf(
  token: string,
  part: Part,
  files: readonly string[],
): readonly string[] | undefined {
  const { parameters } = part.contentType;
  if (token.startsWith("%{")) return [parameters.get(token.slice(2, -1).toLowerCase()) ?? ""];
  if (token === "%a") return Array.from(parameters, ([name, value]) => `${name}="${value}"`);
  if (token === "%c") return [parameters.get("charset") ?? ""];
  if (token === "%d") return [descriptionOf(part)];
  if (token === "%f" || token === "%F") return files;
  if (token === "%s") return [part.type.replace(/.*\//, "")];
  return /^%[elp]$/.test(token) ? [] : undefined;
}

export function descriptionOf({ header }: Part): string {
  return decodeWords(header.get("Content-Description") ?? "");
}
