/** The one-line summary of a message that scan, inc and others print. */
import { fstatSync } from "node:fs";
import { guessText } from "../message/charsets.ts";
import { localDate } from "../message/date.ts";
import { readHeader } from "../message/header.ts";
import { fileSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { withFile } from "../system/files.ts";
import { terminalColumns } from "./display.ts";
import { readForm } from "./forms.ts";
import { compileFormat } from "./mh-format/compile.ts";

export interface ScanOptions {
  /** The name of a form, or the text of a format. With neither, scan.default. */
  form?: string;
  format?: string;
  /** 0 for no limit. By default, the terminal's. */
  width?: number;
}

export interface ScanFacts {
  number: number;
  folder?: string;
  isCurrent?: boolean;
  isUnseen?: boolean;
}

/** Gives the line, with its end, for the message at `path`; undefined if the file is empty. */
export type Scanner = (path: string, facts: ScanFacts) => string | undefined;

export function createScanner(mh: Mh, options: ScanOptions): Scanner {
  const format = compileFormat(mh, options.format ?? readForm(mh, options.form ?? "scan.default"));
  const width = options.width === 0 ? Infinity : (options.width ?? terminalColumns(mh));

  return (path, facts) =>
    withFile(path, "r", (fd) => {
      const source = fileSource(fd);
      const header = readHeader(source);
      if (header.bodyStart === 0 && source.size === 0) return undefined;

      const component = (name: string): string | undefined => {
        if (name === "body") {
          return guessText(source.read(header.bodyStart, Math.min(width, 8192)).toString("latin1"));
        }
        const field = header.find(name);
        return field ? header.text(field).trimEnd() : name === "folder" ? facts.folder : undefined;
      };
      const line = format(
        {
          ...facts,
          component,
          fallbackDate: (name) => (name === "date" ? localDate(fstatSync(fd).mtime) : undefined),
          get size() {
            return source.size;
          },
        },
        width,
      );
      return line === "" || line.endsWith("\n") ? line : `${line}\n`;
    });
}
