import { fstatSync, readSync } from "node:fs";
import { attempt } from "../system/errors.ts";
import { readAt, withFile } from "../system/files.ts";

const CHUNK_SIZE = 256 * 1024;

/** Bytes that can be read from any offset, so that nobody need read more than they use. */
export interface Source {
  readonly size: number;
  /** Fewer than `length` bytes only at the end. */
  read(start: number, length: number): Buffer;
}

export function fileSource(fd: number): Source {
  let size: number | undefined;
  return {
    get size() {
      return (size ??= fstatSync(fd).size);
    },
    read: (start, length) => readAt(fd, start, length),
  };
}

/**
 * A file whose start is read at once into `buffer`, so that a small message costs one call and no
 * allocation. What it gives is good only until `buffer` is used again.
 */
export class BufferedSource implements Source {
  private readonly filled: number;

  constructor(
    private readonly fd: number,
    private readonly buffer: Buffer,
  ) {
    this.filled = readSync(fd, buffer, 0, buffer.length, 0);
  }

  get size(): number {
    return this.filled < this.buffer.length ? this.filled : fstatSync(this.fd).size;
  }

  read(start: number, length: number): Buffer {
    const { buffer, filled } = this;
    if (filled === buffer.length && start + length > filled) return readAt(this.fd, start, length);
    return buffer.subarray(Math.min(start, filled), Math.min(start + length, filled));
  }
}

export function bufferSource(bytes: Buffer): Source {
  return { size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) };
}

/** Gives `use` the file at `path`, and closes it after. */
export function withSource<T>(path: string, use: (source: Source) => T): T {
  return attempt(`unable to read ${path}`, () => withFile(path, "r", (fd) => use(fileSource(fd))));
}

/** Bytes `start` up to `end`, a piece at a time. */
export function* chunksOf(source: Source, start = 0, end = source.size): Generator<Buffer> {
  for (let position = start; position < end; position += CHUNK_SIZE) {
    yield source.read(position, Math.min(CHUNK_SIZE, end - position));
  }
}

/** The bytes of `source` from `start` on, with `prefix` before them. Nothing is copied. */
export function prefixedSource(prefix: Buffer, source: Source, start = 0): Source {
  return {
    size: prefix.length + source.size - start,
    read(position, length) {
      const head = prefix.subarray(position, position + length);
      const offset = start + Math.max(0, position - prefix.length);
      const rest = source.read(offset, length - head.length);
      return head.length === 0 ? rest : Buffer.concat([head, rest]);
    },
  };
}
