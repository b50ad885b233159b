/** What inc tells of new mail, on standard output and in an audit file. */
import { closeSync } from "node:fs";
import { displayOn } from "../format/display.ts";
import type { Scanner } from "../listing/scan-line.ts";
import { formatDate, localDate } from "../message/date.ts";
import { deliveryHabits } from "../profile/habits/delivery.ts";
import type { Mh } from "../profile/mh.ts";
import { pathFrom } from "../store/maildrop.ts";
import { attempt, describeError } from "../system/errors.ts";
import { exists, open } from "../system/files.ts";
import { Output } from "../system/output.ts";
import type { Arrivals } from "./drops/arrivals.ts";

/** Prints a scan line for each message that has arrived. */
export function listArrivals(mh: Mh, arrivals: Arrivals, scanner: Scanner, to: Output): void {
  const display = displayOn(mh, to);
  const cur = arrivals.changesCur ? arrivals.numbers[0] : undefined;
  for (const number of arrivals.numbers) {
    const facts = { number, isCurrent: number === cur, isUnseen: true };
    let line: string | undefined;
    try {
      line = scanner(arrivals.pathOf(number), facts);
    } catch (error) {
      mh.warn(`unable to list message ${number}: ${describeError(error)}`);
    }
    display(line ?? "");
  }
}

/** Appends a heading to an audit file, which it creates if need be, and gives the file's path. */
export function startAudit(mh: Mh, name: string, origin?: string): string {
  const { auditsInCwd, auditGap } = deliveryHabits(mh.dialect);
  const path = pathFrom(mh, auditsInCwd ? mh.cwd : mh.root, name);
  if (!exists(path)) mh.warn(`Creating Receive-Audit: ${path}`);
  const date = formatDate(localDate(mh.now()));
  appendToAudit(mh, path, (audit) =>
    audit.line(`<<inc>> ${date}${origin ? auditGap + origin : ""}`),
  );
  return path;
}

export function appendToAudit(mh: Mh, path: string, write: (audit: Output) => void): void {
  const fd = attempt(`unable to append to ${path}`, () => open(path, "a", mh.profile.messageMode));
  try {
    const audit = new Output(fd, path);
    write(audit);
    audit.flush();
  } finally {
    closeSync(fd);
  }
}
