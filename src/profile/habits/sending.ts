import { perDialect } from "../dialect.ts";
import type { Mh } from "../mh.ts";
import { attachmentHeader } from "./building.ts";

interface SendingHabits {
  /** Whether `=group` and `+group` in an alias file stand for the members of a Unix group. */
  aliasesUnixGroups: boolean;
  /** The site's alias file, which is read after the user's. */
  siteAliases: string[];
  /** What `whom` lists: what the transport would be told, or the addresses of each field. */
  whomLists: "envelope" | "fields";

  /** The command that stands behind postproc. */
  poster: "post" | "spost";
  /** Whether that command reads the Aliasfile entry itself. If not, `send` passes it on. */
  posterReadsProfile: boolean;
  /** The transport unless mts.conf names one, and the one that `spost` stands for. */
  defaultMts: string;
  spostMts: string | undefined;
  /** Whether sendmail gets the recipients as arguments. If not, it finds them with `-t`. */
  namesRecipients: boolean;
  /** Whether From and Sender are supplied where needed. If not, a draft must have its own. */
  suppliesAuthor: boolean;
  /** The column at which address fields are folded. */
  foldColumn: number;
  /** Whether an address that has already appeared is left out. */
  dropsRepeats: boolean;
  /** Whether an address with no host loses its display name, and `name; ...` lends one its own. */
  renamesLocalAddresses: boolean;
  /** Whether posting ends at the first address that cannot be read. If not, it counts them. */
  stopsAtBadAddress: boolean;
  /** Fields that are left out in silence if they are empty. */
  droppedIfEmpty: RegExp;
  /** Fields that ask something of `send`, and are left out in silence. */
  requestFields: (mh: Mh) => string[];
  /** Fields that a new message may not have. */
  illegalFields: RegExp;
  /** Whether Bcc recipients share one copy, sent last, or each first gets one as an attachment. */
  blindCopies: "shared" | "personal";
  /** What stands in Bcc when certain fields name no recipient. */
  nobodySighted: { unlessNamedIn: string[]; text: string };
  /** Whether `-verbose` names each step. If not, it is only passed on to sendmail. */
  narrates: boolean;

  /** Whether the operands of `send` are messages of the draft folder, not files. */
  sendsMessages: boolean;
  /** Whether `send` itself complains of an attachment that it cannot read, before mhbuild can. */
  checksAttachments: boolean;
  /** Whether the annotation of a message that was answered lists the recipients. */
  annotatesRecipients: boolean;

  /** Whether `mhmail` alone is `inc`. */
  mhmailIncorporates: boolean;
  /** Whether a line with only a full stop ends what `mhmail` reads. */
  mhmailStopsAtDot: boolean;
  /** The body of a message from `mhmail -body ''`. */
  mhmailBlankBody: string;
  /** Whether sendfiles sends one tar archive. If not, it attaches each file. */
  archivesFiles: boolean;
  wording: {
    mhmailUsage: string;
    aliasError: (file: string, reason: string) => string;
    buildFailed: (program: string, status: number) => string;
    noRecipients: string;
    emptyBody: string;
    reEdit: (request: string) => string;
  };
}

export const sendingHabits = perDialect<SendingHabits>({
  nmh: {
    aliasesUnixGroups: false,
    siteAliases: ["MailAliases"],
    whomLists: "envelope",
    poster: "post",
    posterReadsProfile: false,
    defaultMts: "smtp",
    spostMts: "sendmail/pipe",
    namesRecipients: false,
    suppliesAuthor: false,
    foldColumn: 72,
    dropsRepeats: true,
    renamesLocalAddresses: true,
    stopsAtBadAddress: false,
    droppedIfEmpty: /^nmh-/,
    requestFields: (mh) => Object.values(securityFields(mh)),
    illegalFields: /^(return-path|date|message-id|resent-.*)$/,
    blindCopies: "shared",
    nobodySighted: { unlessNamedIn: ["to", "cc", "dcc"], text: "Blind Distribution List: ;" },
    narrates: true,
    sendsMessages: false,
    checksAttachments: false,
    annotatesRecipients: true,
    mhmailIncorporates: true,
    mhmailStopsAtDot: false,
    mhmailBlankBody: "\n",
    archivesFiles: true,
    wording: {
      mhmailUsage: "Usage: mhmail [-t(o)] addrs ... [switches]",
      aliasError: (file, reason) => `aliasing error in ${file} - ${reason}`,
      buildFailed: (program, status) => `${program}: exited ${status}`,
      noRecipients: "no addressees",
      emptyBody: "empty message not sent, use -body '' to force.",
      reEdit: (request) => `please re-edit draft to ${request}!`,
    },
  },
  mmh: {
    aliasesUnixGroups: true,
    siteAliases: [],
    whomLists: "fields",
    poster: "spost",
    posterReadsProfile: true,
    defaultMts: "sendmail/pipe",
    spostMts: undefined,
    namesRecipients: true,
    suppliesAuthor: true,
    foldColumn: 74,
    dropsRepeats: false,
    renamesLocalAddresses: false,
    stopsAtBadAddress: true,
    droppedIfEmpty: /^subject$/,
    requestFields: (mh) => [attachmentHeader(mh), ...Object.values(securityFields(mh))],
    illegalFields: /^(return-path|sender|message-id)$/,
    blindCopies: "personal",
    nobodySighted: { unlessNamedIn: ["to", "cc"], text: "undisclosed-recipients:;" },
    narrates: false,
    sendsMessages: true,
    checksAttachments: true,
    annotatesRecipients: false,
    mhmailIncorporates: false,
    mhmailStopsAtDot: true,
    mhmailBlankBody: "",
    archivesFiles: false,
    wording: {
      mhmailUsage: "mhmail: usage: mhmail addrs ... [switches]",
      aliasError: (file, reason) => `aliasing error in ${file}: ${reason}`,
      buildFailed: (program, status) => `${program}: exit ${status}`,
      noRecipients: "message has no recipients",
      emptyBody: "not sending message with empty body",
      reEdit: (request) => `Please re-edit draft to ${request}.`,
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
