import { differences } from "../dialect.ts";

export const partHabits = differences({
  /** The width to which `mhlist` pads its last column. */
  descriptionPadding: { nmh: 0, mmh: 36 },
  /** The bytes in a K. */
  kilo: { nmh: 1000, mmh: 1024 },
  parameterIndent: { nmh: "\t     ", mmh: "\t\t" },
  /** Whether `mhlist` decodes the encoded words in parameters and descriptions. */
  decodesWords: { nmh: false, mmh: true },
  /** Whether `mhlist -verbose` stops cutting types and descriptions. */
  verboseWidens: { nmh: true, mmh: false },
  /** Whether `mhlist` has a line for what a message/external-body refers to. */
  listsExternalContent: { nmh: true, mmh: false },
  /** What precedes the name of a `-file` that is missing. */
  missingFile: { nmh: "unable to stat", mmh: "unable to read" },
  /** Whether `mhstore` is `-auto` unless told otherwise. */
  storesByName: { nmh: false, mmh: true },
  /** Whether `mhstore` is `-fetch` unless told otherwise. */
  fetches: { nmh: true, mmh: false },
  /** Whether a suggested name such as `../a` gives `a`. If not, it is ignored. */
  trimsSuspectNames: { nmh: false, mmh: true },
  /** Whether `mhstore` is `-reassemble` unless told otherwise, and `mhlist` names each piece. */
  reassembles: { nmh: false, mmh: true },
  /** The entries that follow mhn.defaults. */
  storeEntries: {
    nmh: [
      { name: "mhstore-store-text", value: "%m%P.txt" },
      { name: "mhstore-store-text/richtext", value: "%m%P.rt" },
      { name: "mhstore-store-application/postscript", value: "%m%P.ps" },
      { name: "mhstore-store-video/mpeg", value: "%m%P.mpg" },
    ],
    mmh: [],
  },
});
