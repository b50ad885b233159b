import { perDialect } from "../dialect.ts";
import type { Entry } from "../entries.ts";

interface PartHabits {
  /** The width to which `mhlist` pads its last column. */
  descriptionPadding: number;
  /** The bytes in a K. */
  kilo: number;
  parameterIndent: string;
  /** Whether `mhlist` decodes the encoded words in parameters and descriptions. */
  decodesWords: boolean;
  /** Whether `mhlist -verbose` stops cutting types and descriptions. */
  verboseWidens: boolean;
  /** Whether `mhlist` has a line for what a message/external-body refers to. */
  listsExternalContent: boolean;
  /** What precedes the name of a `-file` that is missing. */
  missingFile: string;
  /** Whether `mhstore` is `-auto` unless told otherwise. */
  storesByName: boolean;
  /** Whether text that came in base64 is stored with its CRLF. */
  keepsCrlf: boolean;
  /** Whether `mhstore` fetches what a message/external-body refers to. */
  fetches: boolean;
  /** Whether a suggested name such as `../a` gives `a`. If not, it is ignored. */
  trimsSuspectNames: boolean;
  /** Whether `mhstore` joins the pieces of a message/partial. If not, it stores each. */
  reassembles: boolean;
  /** The entries that follow mhn.defaults. */
  storeEntries: Entry[];
}

export const partHabits = perDialect<PartHabits>({
  nmh: {
    descriptionPadding: 0,
    kilo: 1000,
    parameterIndent: "\t     ",
    decodesWords: false,
    verboseWidens: true,
    listsExternalContent: true,
    missingFile: "unable to stat",
    storesByName: false,
    keepsCrlf: false,
    fetches: true,
    trimsSuspectNames: false,
    reassembles: false,
    storeEntries: [
      { name: "mhstore-store-text", value: "%m%P.txt" },
      { name: "mhstore-store-text/richtext", value: "%m%P.rt" },
      { name: "mhstore-store-application/postscript", value: "%m%P.ps" },
      { name: "mhstore-store-video/mpeg", value: "%m%P.mpg" },
    ],
  },
  mmh: {
    descriptionPadding: 36,
    kilo: 1024,
    parameterIndent: "\t\t",
    decodesWords: true,
    verboseWidens: false,
    listsExternalContent: false,
    missingFile: "unable to read",
    storesByName: true,
    keepsCrlf: true,
    fetches: false,
    trimsSuspectNames: true,
    reassembles: true,
    storeEntries: [],
  },
});
