import { fstatSync } from "node:fs";
import { parseDate } from "../message/date-parser.ts";
import { readHeader } from "../message/header.ts";
import { BufferedSource } from "../message/source.ts";
import { searchHabits } from "../profile/habits/search.ts";
import { warningOrThrow } from "../store/messages/unreadable.ts";
import type { Task } from "../store/tasks.ts";
import { withFile } from "../system/files.ts";
import { comparableText, type SortKey } from "./order.ts";

const FIRST_READ = 8 * 1024;

interface KeySetup {
  directory: string;
  datefield: string;
  textfield: string | undefined;
}

/** A message that cannot be read has no key. One with no date has its file's time. */
export const sortKeyTask: Task<KeySetup, { keys: SortKey[]; warnings: string[] }> = {
  name: "sort-keys",
  prepare(mh, { directory, datefield, textfield }, pathsIn) {
    const pathOf = pathsIn(directory);
    const now = mh.now();
    const buffer = Buffer.allocUnsafe(FIRST_READ);
    const { afterBadDate } = searchHabits(mh.dialect).wording;

    return (numbers) => {
      const keys: SortKey[] = [];
      const warnings: string[] = [];
      const read = (number: number, fd: number): SortKey => {
        const header = readHeader(new BufferedSource(fd, buffer));
        const date = parseDate(header.get(datefield) ?? "", now);
        if (!date)
          warnings.push(`can't parse ${datefield} field in message ${number}, ${afterBadDate}`);
        const text = textfield ? comparableText(textfield, header.getAll(textfield).join("")) : "";
        return { number, text, clock: date?.clock ?? Math.floor(fstatSync(fd).mtimeMs / 1000) };
      };
      for (const number of numbers) {
        try {
          keys.push(withFile(pathOf(number), "r", (fd) => read(number, fd)));
        } catch (error) {
          warnings.push(warningOrThrow(`message ${number}`, error));
        }
      }
      return { keys, warnings };
    };
  },
};
