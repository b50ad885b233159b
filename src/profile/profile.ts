import { attempt, fail } from "../system/errors.ts";
import { exists, isDirectory, readTextFile } from "../system/files.ts";
import { LOCK_METHODS, type LockMethod } from "../system/lock-methods.ts";
import { words } from "../system/text.ts";
import type { Dialect } from "./dialect.ts";
import { type Entry, isNamed, parseEntries } from "./entries.ts";
import { folderHabits } from "./habits/folders.ts";
import type { ProfileLocation } from "./location.ts";
import { CLASSIC, type Style, STYLES } from "./style.ts";

/** The user's settings. Names match in any letter case, and the first entry of a name wins. */
export class Profile {
  private readonly style: Style;

  constructor(
    readonly path: string,
    readonly entries: readonly Entry[],
    private readonly dialect: Dialect,
  ) {
    const name = this.own("Style");
    const known = [...STYLES.keys()].join(" or ");
    this.style = name
      ? (STYLES.get(name.toLowerCase()) ?? fail(`Style in ${path} is not ${known}: ${name}`))
      : CLASSIC;
  }

  /** The value of an entry, or else the dialect's or the style's default for it. It may be blank. */
  get(name: string): string | undefined {
    return (
      this.own(name) ?? lookUp(this.dialect.defaults, name) ?? lookUp(this.style.entries, name)
    );
  }

  /** The value of an entry that the style has and the user did not write. */
  implied(name: string): string | undefined {
    const isImplied = this.own(name) === undefined && lookUp(this.style.entries, name);
    return isImplied ? this.get(name) : undefined;
  }

  /** The switches that the style gives a command. */
  styleSwitches(command: string): string[] {
    return words(lookUp(this.style.switches, command));
  }

  /** The name of the built-in form that the style has for this one. */
  styleForm(name: string): string {
    return lookUp(this.style.forms, name) ?? name;
  }

  /** The value of an entry that the user wrote. */
  own(name: string): string | undefined {
    return this.entries.find((entry) => isNamed(entry, name))?.value;
  }

  words(name: string): string[] {
    return words(this.get(name));
  }

  /** This profile followed by the entries of another file, such as mhn.defaults. */
  extendedBy(entries: readonly Entry[]): Profile {
    return new Profile(this.path, [...this.entries, ...entries], this.dialect);
  }

  get messageMode(): number {
    return this.mode("Msg-Protect") ?? 0o600;
  }

  get folderMode(): number {
    return this.mode("Folder-Protect") ?? 0o700;
  }

  get dataLocking(): LockMethod {
    return lockMethodNamed(this.get("datalocking"));
  }

  private mode(name: string): number | undefined {
    const value = this.get(name);
    if (!value) return undefined;
    if (!/^0*[0-7]{1,4}$/.test(value))
      fail(`${name} in ${this.path} is not an octal mode: ${value}`);
    return parseInt(value, 8);
  }
}

function lookUp(table: Readonly<Record<string, string>>, name: string): string | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

export function lockMethodNamed(name: string | undefined): LockMethod {
  if (!name) return "fcntl";
  const method = LOCK_METHODS.find((known) => known === name.toLowerCase());
  return method ?? fail(`Unknown lock type: "${name}"`);
}

/** What holds for a user with no profile, so that the first command works without set-up. */
export function defaultProfile({ path, dialect }: ProfileLocation): Profile {
  return new Profile(path, [{ name: "Path", value: "Mail" }], dialect);
}

export function readProfile(location: ProfileLocation, warn: (message: string) => void): Profile {
  const { path, variable, dialect } = location;
  const origin = `specified by your ${variable ?? ""} environment variable`;
  if (variable && isDirectory(path)) fail(`\`${path}' ${origin} is not a normal file`);
  if (variable && !exists(path)) fail(`unable to read the \`${path}' profile ${origin}`);
  if (!exists(path)) return defaultProfile(location);

  const profile = new Profile(path, readEntries(path), dialect);
  if (dialect.warnsOfDuplicateEntries) warnOfDuplicates(profile, warn);

  const root = profile.get("Path");
  const { noPath, emptyPath } = folderHabits(dialect).wording;
  if (!root) fail(root === undefined ? noPath(path) : emptyPath(path));
  return profile;
}

/** Reads a file in the profile's format, failing at the first line that is not an entry. */
export function readEntries(
  path: string,
  onBadLine = (line: number): void => fail(`${path}, line ${line}: expected "name: value"`),
): Entry[] {
  const text = attempt(`unable to read ${path}`, () => readTextFile(path));
  return parseEntries(text, onBadLine);
}

function warnOfDuplicates({ path, entries }: Profile, warn: (message: string) => void): void {
  const firstSpellings = new Map<string, string>();
  for (const { name, value } of entries) {
    if (name.startsWith("#")) continue;
    const first = firstSpellings.get(name.toLowerCase());
    if (first === undefined) firstSpellings.set(name.toLowerCase(), name);
    else
      warn(`multiple "${first}" profile components in ${path}, ignoring "${value}", continuing...`);
  }
}
