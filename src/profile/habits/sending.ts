import { differences } from "../dialect.ts";
import type { Mh } from "../mh.ts";
import { attachmentHeader } from "./building.ts";

export const sendingHabits = differences({
  /** Whether `=group` and `+group` in an alias file stand for the members of a Unix group. */
  aliasesUnixGroups: { nmh: false, mmh: true },
  /** The site's alias file, which is read after the user's. */
  siteAliases: { nmh: ["MailAliases"], mmh: [] },
  /** What `whom` lists: what the transport would be told, or the addresses of each field. */
  whomLists: { nmh: "envelope", mmh: "fields" },

  /** The command that stands behind postproc. */
  poster: { nmh: "post", mmh: "spost" },
  /** Whether that command reads the Aliasfile entry itself. If not, `send` passes it on. */
  posterReadsProfile: { nmh: false, mmh: true },
  /** The transport unless mts.conf names one, and the one that `spost` stands for. */
  defaultMts: { nmh: "smtp", mmh: "sendmail/pipe" },
  spostMts: { nmh: "sendmail/pipe", mmh: undefined },
  /** Whether sendmail gets the recipients as arguments. If not, it finds them with `-t`. */
  namesRecipients: { nmh: false, mmh: true },
  /** Whether From and Sender are supplied where needed. If not, a draft must have its own. */
  suppliesAuthor: { nmh: false, mmh: true },
  /** The column at which address fields are folded. */
  foldColumn: { nmh: 72, mmh: 74 },
  /** Whether an address that has already appeared is left out. */
  dropsRepeats: { nmh: true, mmh: false },
  /** Whether an address with no host loses its display name, and `name; ...` lends one its own. */
  renamesLocalAddresses: { nmh: true, mmh: false },
  /** Whether posting ends at the first address that cannot be read. If not, it counts them. */
  stopsAtBadAddress: { nmh: false, mmh: true },
  /** Fields that are left out in silence if they are empty. */
  droppedIfEmpty: { nmh: /^nmh-/, mmh: /^subject$/ },
  /** Fields that ask something of `send`, and are left out in silence. */
  requestFields: {
    nmh: (mh: Mh) => Object.values(securityFields(mh)),
    mmh: (mh: Mh) => [attachmentHeader(mh), ...Object.values(securityFields(mh))],
  },
  /** Fields that a new message may not have. */
  illegalFields: {
    nmh: /^(return-path|date|message-id|resent-.*)$/,
    mmh: /^(return-path|sender|message-id)$/,
  },
  /** Whether Bcc recipients share one copy, sent last, or each first gets one as an attachment. */
  blindCopies: { nmh: "shared", mmh: "personal" },
  /** What stands in Bcc when certain fields name no recipient. */
  nobodySighted: {
    nmh: { unlessNamedIn: ["to", "cc", "dcc"], text: "Blind Distribution List: ;" },
    mmh: { unlessNamedIn: ["to", "cc"], text: "undisclosed-recipients:;" },
  },
  /** Whether `-verbose` names each step. If not, it is only passed on to sendmail. */
  narrates: { nmh: true, mmh: false },

  /** Whether the operands of `send` are messages of the draft folder, not files. */
  sendsMessages: { nmh: false, mmh: true },
  /** Whether `send` itself complains of an attachment that it cannot read, before mhbuild can. */
  checksAttachments: { nmh: false, mmh: true },
  /** Whether the annotation of a message that was answered lists the recipients. */
  annotatesRecipients: { nmh: true, mmh: false },

  /** Whether `mhmail` alone is `inc`. */
  mhmailIncorporates: { nmh: true, mmh: false },
  /** Whether a line with only a full stop ends what `mhmail` reads. */
  mhmailStopsAtDot: { nmh: false, mmh: true },
  /** The body of a message from `mhmail -body ''`. */
  mhmailBlankBody: { nmh: "\n", mmh: "" },
  /** Whether sendfiles sends one tar archive. If not, it attaches each file. */
  archivesFiles: { nmh: true, mmh: false },
  wording: {
    nmh: {
      mhmailUsage: "Usage: mhmail [-t(o)] addrs ... [switches]",
      aliasError: (file: string, reason: string) => `aliasing error in ${file} - ${reason}`,
      buildFailed: (program: string, status: number) => `${program}: exited ${status}`,
      noRecipients: "no addressees",
      emptyBody: "empty message not sent, use -body '' to force.",
      reEdit: (request: string) => `please re-edit draft to ${request}!`,
    },
    mmh: {
      mhmailUsage: "mhmail: usage: mhmail addrs ... [switches]",
      aliasError: (file: string, reason: string) => `aliasing error in ${file}: ${reason}`,
      buildFailed: (program: string, status: number) => `${program}: exit ${status}`,
      noRecipients: "message has no recipients",
      emptyBody: "not sending message with empty body",
      reEdit: (request: string) => `Please re-edit draft to ${request}.`,
    },
  },
});

/** The fields by which a draft asks to be signed or encrypted, and says how. */
export function securityFields({
  profile,
}: Mh): Record<"sign" | "encrypt" | "smime" | "hidesSubject", string> {
  return {
    sign: profile.get("Sign-Header") || "Sign",
    encrypt: profile.get("Enc-Header") || "Enc",
    smime: "Smime",
    hidesSubject: "Hide-Subject",
  };
}
