import { perDialect } from "../dialect.ts";
import type { Mh } from "../mh.ts";

interface BuildingHabits {
  /** What goes before a draft's name when mhbuild keeps the original. */
  backupPrefix: string;
  /** The longest line of text that is sent unencoded, unless a switch says otherwise. */
  longestUnencoded: number;
  /** Whether text with 8-bit characters or trailing spaces is always quoted-printable. */
  quotesFragileText: boolean;
  /** Whether application content that is plain ASCII text is left unencoded. */
  sparesPlainApplications: boolean;
  /** How fields are encoded. Undefined takes the shorter way for each. */
  wordEncoding: "Q" | undefined;
  /** The fields that only mhbuild may write. */
  reservedFields: RegExp;
  /** Whether a body without directives is a part as it stands, even if empty or blank at first. */
  keepsBlankText: boolean;
}

export const buildingHabits = perDialect<BuildingHabits>({
  nmh: {
    backupPrefix: ",",
    longestUnencoded: 78,
    quotesFragileText: false,
    sparesPlainApplications: true,
    wordEncoding: undefined,
    reservedFields: /^(MIME-Version|Content-.*)$/i,
    keepsBlankText: false,
  },
  mmh: {
    backupPrefix: "",
    longestUnencoded: 76,
    quotesFragileText: true,
    sparesPlainApplications: false,
    wordEncoding: "Q",
    reservedFields: /^(MIME-Version|Content-Type|Content-Transfer-Encoding)$/i,
    keepsBlankText: true,
  },
});

/** The field in which a user names a file to attach. */
export function attachmentHeader({ profile }: Mh): string {
  return profile.get("Attachment-Header") || "Attach";
}
