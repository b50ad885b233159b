/** File-system calls on paths that need not be UTF-8 (see text.ts). */
import * as fs from "node:fs";
import { FORBIDDEN, MISSING, tolerating } from "./errors.ts";
import { library } from "./libraries.ts";
import { decodeTextFile, fromBytes, hasStrayBytes, toBytes } from "./text.ts";

const CHUNK_SIZE = 256 * 1024;

/** The path as Node takes it. */
export function native(path: string): string | Buffer {
  return hasStrayBytes(path) ? toBytes(path) : path;
}

/** `name` if it is absolute, else below `directory`. Leaves `..` to the kernel, as MH does. */
export function below(directory: string, name: string): string {
  if (name.startsWith("/")) return name;
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

export function stat(path: string): fs.Stats | undefined {
  return tolerating(MISSING, () => fs.statSync(native(path), { throwIfNoEntry: false }));
}

export function lstat(path: string): fs.Stats | undefined {
  return tolerating(MISSING, () => fs.lstatSync(native(path), { throwIfNoEntry: false }));
}

/** The magic number of the file system that holds `path`, as in statfs(2). */
export function fileSystemType(path: string): number {
  return fs.statfsSync(native(path)).type;
}

export function exists(path: string): boolean {
  return fs.existsSync(native(path));
}

export function isDirectory(path: string): boolean {
  return exists(`${path}/.`);
}

export function isSameFile(a: fs.Stats | undefined, b: fs.Stats | undefined): boolean {
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** Throws the system's reason unless `path` allows `mode`, such as `constants.W_OK`. */
export function access(path: string, mode: number): void {
  fs.accessSync(native(path), mode);
}

export function allows(path: string, mode: number): boolean {
  const refusals = [...FORBIDDEN, ...MISSING, "ELOOP", "ENAMETOOLONG", "ETXTBSY"];
  return (
    tolerating(refusals, () => {
      access(path, mode);
      return true;
    }) ?? false
  );
}

export function open(path: string, flags: fs.OpenMode, mode = 0o600): number {
  return fs.openSync(native(path), flags, mode);
}

/** Gives `use` the open file, and closes it after. */
export function withFile<T>(path: string, flags: fs.OpenMode, use: (fd: number) => T): T {
  const fd = open(path, flags);
  try {
    return use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** The whole of a file, or the rest of an open one. */
export function readFile(file: string | number): Buffer {
  return fs.readFileSync(typeof file === "string" ? native(file) : file);
}

/** A settings file: profile, aliases, form. */
export function readTextFile(file: string | number): string {
  return decodeTextFile(readFile(file));
}

/** Up to `length` bytes from `position`; fewer only at the end of the file. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const count = fs.readSync(fd, buffer, filled, length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return buffer.subarray(0, filled);
}

/** Bytes `start` up to `end` of an open file, a piece at a time. */
export function* readChunks(fd: number, start = 0, end = fs.fstatSync(fd).size): Generator<Buffer> {
  for (let position = start; position < end; position += CHUNK_SIZE) {
    yield readAt(fd, position, Math.min(CHUNK_SIZE, end - position));
  }
}

/** Writes every byte, at `position` or else at the file's own offset. */
export function writeAll(fd: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done;
    done += fs.writeSync(fd, bytes, done, bytes.length - done, at);
  }
}

interface Replacing {
  mode?: number;
  fsync?: boolean;
}

/** Replaces a whole file so that readers, and a crash, see either the old or the new. */
export function replaceFile(path: string, content: string | Buffer, options: Replacing = {}): void {
  const bytes = typeof content === "string" ? toBytes(content) : content;
  const target = exists(path) ? realPath(path) : path;
  if (hasStrayBytes(path + target)) {
    replaceByBytes(target, bytes, options);
    return;
  }
  // The library would die of this signal, where a write past `ulimit -f` should only fail.
  if (process.listenerCount("SIGXFSZ") === 0) process.on("SIGXFSZ", () => undefined);
  library.writeFileAtomic().sync(path, "", {
    ...options,
    // The library's own write does not notice when a full disk cuts it short.
    tmpfileCreated: (temporary) => fs.writeFileSync(temporary, bytes),
  });
}

/** The library's steps, for a path that it would garble. */
function replaceByBytes(path: string, bytes: Buffer, { mode, fsync = true }: Replacing): void {
  const temporary = `${path}.${Math.floor(Math.random() * 2 ** 32)}`;
  const wanted = mode ?? stat(path)?.mode;
  const fd = open(temporary, "wx", wanted ?? 0o666);
  try {
    writeAll(fd, bytes);
    if (wanted !== undefined) fs.fchmodSync(fd, wanted);
    if (fsync) fs.fsyncSync(fd);
    rename(temporary, path);
  } finally {
    fs.closeSync(fd);
    unlinkIfPresent(temporary);
  }
}

export function rename(from: string, to: string): void {
  fs.renameSync(native(from), native(to));
}

/** How link() says that this file cannot be linked there, though it may be copied. */
export const LINK_REFUSED = ["EXDEV", "EPERM", "EMLINK", "ENOTSUP", "ENOSYS"];

export function link(from: string, to: string): void {
  fs.linkSync(native(from), native(to));
}

export function symlink(target: string, path: string): void {
  fs.symlinkSync(native(target), native(path));
}

/** The target of a symbolic link; undefined for anything else. */
export function readLink(path: string): string | undefined {
  return tolerating(["EINVAL", ...MISSING], () =>
    fromBytes(fs.readlinkSync(native(path), "buffer")),
  );
}

export function realPath(path: string): string {
  return fromBytes(fs.realpathSync.native(native(path), "buffer"));
}

export function unlink(path: string): void {
  fs.unlinkSync(native(path));
}

export function unlinkIfPresent(path: string): void {
  tolerating(MISSING, () => unlink(path));
}

export function chmod(path: string, mode: number): void {
  fs.chmodSync(native(path), mode);
}

/** Makes a directory and its missing parents with exactly `mode`, whatever the umask. */
export function makeDirectory(path: string, mode: number): void {
  const parent = path.replace(/\/+[^/]*\/*$/, "");
  if (parent !== "" && parent !== path && !exists(parent)) makeDirectory(parent, mode);
  tolerating(["EEXIST"], () => {
    fs.mkdirSync(native(path), mode);
    const inheritedGroup = (stat(path)?.mode ?? 0) & 0o2000;
    tolerating(["EPERM", "ENOTSUP"], () => chmod(path, mode | inheritedGroup));
  });
}

export function removeDirectory(path: string): void {
  fs.rmdirSync(native(path));
}

type DirectoryEntry = Pick<fs.Dirent, "name" | "isDirectory" | "isSymbolicLink">;

export function readDirectory(path: string): DirectoryEntry[] {
  const entries = fs.readdirSync(native(path), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries;
  return fs.readdirSync(native(path), { withFileTypes: true, encoding: "buffer" }).map((entry) => ({
    name: fromBytes(Buffer.from(entry.name)),
    isDirectory: () => entry.isDirectory(),
    isSymbolicLink: () => entry.isSymbolicLink(),
  }));
}

/** A filter that passes each file or directory once, by whichever name, and none of `known`. */
export function isNewFile(known: readonly string[]): (path: string) => boolean {
  const seen = new Set(known.map(identityOf));
  return (path) => {
    const identity = identityOf(path);
    const isNew = !seen.has(identity);
    seen.add(identity);
    return isNew;
  };
}

function identityOf(path: string): string {
  const stats = stat(path);
  return stats ? `${stats.dev} ${stats.ino}` : path;
}
