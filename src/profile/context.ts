import {
  attempt,
  errorCode,
  fail,
  FORBIDDEN,
  MhError,
  systemReason,
  tolerating,
} from "../system/errors.ts";
import { readTextFile, stat } from "../system/files.ts";
import type { Host } from "../system/host.ts";
import type { LockMethod } from "../system/lock-methods.ts";
import { holding, openLocked } from "../system/lock.ts";
import { isReplacementUnfinished, replaceTidily, tidyReplacement } from "../system/replace.ts";
import { type Entry, formatEntries, isNamed, parseEntries } from "./entries.ts";

type Edit = (entries: readonly Entry[]) => readonly Entry[];

/**
 * What MH remembers between commands: the current folder, the folder stack, private sequences.
 * Edits are replayed on the file as it is when they are saved, so those of other commands survive.
 */
export class Context {
  private cached: readonly Entry[] | undefined;
  private edits: Edit[] = [];
  private hasWarned = false;

  constructor(
    readonly path: string,
    private readonly host: Host,
    private readonly method: LockMethod,
    private readonly warn: (message: string) => void,
  ) {}

  get entries(): readonly Entry[] {
    return (this.cached ??= this.edited(this.read()));
  }

  get(name: string): string | undefined {
    return this.entries.find((entry) => isNamed(entry, name))?.value;
  }

  set(name: string, value: string): void {
    if (/[\r\n]/.test(name + value)) fail(`the context cannot hold a line break: ${name}`);
    if (this.get(name) === value) return;
    this.edit((entries) =>
      entries.some((entry) => isNamed(entry, name))
        ? entries.map((entry) => (isNamed(entry, name) ? { ...entry, value } : entry))
        : [...entries, { name, value }],
    );
  }

  delete(name: string): void {
    if (this.get(name) === undefined) return;
    this.edit((entries) => entries.filter((entry) => !isNamed(entry, name)));
  }

  edit(edit: Edit): void {
    this.cached &&= edit(this.cached);
    this.edits.push(edit);
  }

  /** Drops what was read, because another command may have changed the file since. */
  refresh(): void {
    this.cached = undefined;
  }

  /** Done for every command that ends without an error. Call it earlier before a long wait. */
  save(): void {
    if (this.edits.length === 0 || this.isDiscarded()) return;
    const { host, path, method } = this;
    try {
      holding(openLocked(host, path, { method, intent: "create", mode: 0o666 }), (fd) => {
        const entries = this.edited(this.parse(fd));
        replaceTidily(path, formatEntries(entries));
      });
    } catch (error) {
      const code = errorCode(error);
      throw code ? new MhError(`unable to write ${path}: ${systemReason(code)}`, code) : error;
    } finally {
      this.edits = [];
      this.refresh();
    }
  }

  /** Scripts set $MHCONTEXT to /dev/null to leave the user's context alone. */
  private isDiscarded(): boolean {
    return stat(this.path)?.isCharacterDevice() ?? false;
  }

  private read(): Entry[] {
    if (this.isDiscarded()) return [];
    if (isReplacementUnfinished(this.path)) tolerating(FORBIDDEN, () => this.tidy());
    const file = openLocked(this.host, this.path, { method: this.method, intent: "read" });
    return file ? holding(file, (fd) => this.parse(fd)) : [];
  }

  private tidy(): void {
    const file = openLocked(this.host, this.path, { method: this.method, intent: "write" });
    if (file) holding(file, () => tidyReplacement(this.path));
  }

  private parse(fd: number): Entry[] {
    const text = attempt(`unable to read ${this.path}`, () => readTextFile(fd));
    return parseEntries(text, (line) => {
      if (!this.hasWarned) this.warn(`${this.path}, line ${line}: expected "name: value", ignored`);
      this.hasWarned = true;
    });
  }

  private edited(entries: readonly Entry[]): readonly Entry[] {
    return this.edits.reduce((result, edit) => edit(result), entries);
  }
}
