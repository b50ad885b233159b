import { differences } from "../dialect.ts";
import type { Mh } from "../mh.ts";

export const buildingHabits = differences({
  /** What goes before a draft's name when mhbuild keeps the original. */
  backupPrefix: { nmh: ",", mmh: "" },
  /** The longest line of text that is sent unencoded, unless a switch says otherwise. */
  longestUnencoded: { nmh: 78, mmh: 76 },
  /** Whether text with 8-bit characters or trailing spaces is always quoted-printable. */
  quotesFragileText: { nmh: false, mmh: true },
  /** Whether application content that is plain ASCII text is left unencoded. */
  sparesPlainApplications: { nmh: true, mmh: false },
  /** How fields are encoded. Undefined takes the shorter way for each. */
  wordEncoding: { nmh: undefined, mmh: "Q" },
  /** The fields that only mhbuild may write. */
  reservedFields: {
    nmh: /^(MIME-Version|Content-.*)$/i,
    mmh: /^(MIME-Version|Content-Type|Content-Transfer-Encoding)$/i,
  },
  /** Whether a body without directives is a part as it stands, even if empty or blank at first. */
  keepsBlankText: { nmh: false, mmh: true },
});

/** The field in which a user names a file to attach. */
export function attachmentHeader({ profile }: Mh): string {
  return profile.get("Attachment-Header") || "Attach";
}
