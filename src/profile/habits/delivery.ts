import { perDialect } from "../dialect.ts";

interface DeliveryHabits {
  /** The white space before the date of an mbox separator, if the sender is known and if not. */
  separatorGaps: { known: string; unknown: string };
  /** Whether the name of an audit file starts from the working directory, not from the mail root. */
  auditsInCwd: boolean;
  /** What parts the date from the source in the heading of an audit file. */
  auditGap: string;
  /** Where `packf` writes unless it is told; `-` is standard output. */
  packedFile: string;
  /** Whether `rcvpack` with no file writes to standard output. */
  rcvpackMayPrint: boolean;
  /** Whether `rcvstore` leaves out a first line that is an mbox separator. */
  dropsSeparator: boolean;
  /** Whether slocal takes the address, the info and the sender as operands. */
  takesEnvelopeOperands: boolean;
}

export const deliveryHabits = perDialect<DeliveryHabits>({
  nmh: {
    separatorGaps: { known: "  ", unknown: "\t" },
    auditsInCwd: false,
    auditGap: " ",
    packedFile: "msgbox",
    rcvpackMayPrint: false,
    dropsSeparator: false,
    takesEnvelopeOperands: false,
  },
  mmh: {
    separatorGaps: { known: " ", unknown: " " },
    auditsInCwd: true,
    auditGap: "  ",
    packedFile: "-",
    rcvpackMayPrint: true,
    dropsSeparator: true,
    takesEnvelopeOperands: true,
  },
});
