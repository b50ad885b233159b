/** The `Name: value` format of the profile, the context, sequence files and mts.conf. */

export interface Entry {
  name: string;
  value: string;
}

/** Reads the entries of a file, telling `onBadLine` the number of each line that is not one. */
export function parseEntries(text: string, onBadLine: (line: number) => void): Entry[] {
  const entries: Entry[] = [];
  let open: Entry | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    if (line.trim() === "") continue;
    if (open && /^[ \t]/.test(line)) {
      open.value += ` ${line}`;
      continue;
    }
    open = parseLine(line);
    if (open) entries.push(open);
    else if (!line.startsWith("#")) onBadLine(index + 1);
  }
  return entries.map(({ name, value }) => ({ name, value: value.trim() }));
}

function parseLine(line: string): Entry | undefined {
  // The name of a private sequence ends in a path, which may have colons of its own.
  const colon = line.startsWith("atr-") ? line.lastIndexOf(":") : line.indexOf(":");
  const name = line.slice(0, Math.max(colon, 0)).trim();
  return name === "" ? undefined : { name, value: line.slice(colon + 1) };
}

export function formatEntries(entries: readonly Entry[]): string {
  return entries.map(({ name, value }) => `${name}: ${value}\n`).join("");
}

export function isNamed(entry: Entry, name: string): boolean {
  return entry.name.length === name.length && entry.name.toLowerCase() === name.toLowerCase();
}
