import { differences } from "../dialect.ts";

export const deliveryHabits = differences({
  /** The white space before the date of an mbox separator, if the sender is known and if not. */
  separatorGaps: { nmh: { known: "  ", unknown: "\t" }, mmh: { known: " ", unknown: " " } },
  /** Whether the name of an audit file starts from the working directory, not from the mail root. */
  auditsInCwd: { nmh: false, mmh: true },
  /** What parts the date from the source in the heading of an audit file. */
  auditGap: { nmh: " ", mmh: "  " },
  /** Where `packf` writes unless it is told; `-` is standard output. */
  packedFile: { nmh: "msgbox", mmh: "-" },
  /** Whether `rcvpack` with no file writes to standard output. */
  rcvpackMayPrint: { nmh: false, mmh: true },
  /** Whether `rcvstore` leaves out a first line that is an mbox separator. */
  dropsSeparator: { nmh: false, mmh: true },
  /** Whether slocal takes the address, the info and the sender as operands. */
  takesEnvelopeOperands: { nmh: false, mmh: true },
});
