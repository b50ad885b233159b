import { differences } from "../dialect.ts";

export const folderHabits = differences({
  /** Whether every command makes sure that the inbox exists. */
  createsInbox: { nmh: false, mmh: true },
  /** What ends each line of `folder`. */
  fullStop: { nmh: ".", mmh: "" },
  /** Whether a dot file, or the link `@`, makes `folder` say "(others)". */
  countsAsOther: { nmh: (name: string) => name !== "@", mmh: (name: string) => name === "@" },
  /** Whether `folder -all` has a header unless told otherwise. */
  headsListing: { nmh: true, mmh: false },
  /** What follows "1 message" in the total, where a plural would have its "s". */
  singularPadding: { nmh: "", mmh: " " },
  /** Whether `-all` lists a folder with a private cur by its path even if it is in the mail root. */
  listsPrivateFoldersTwice: { nmh: false, mmh: true },
  /** Whether `folder -push -nolist` prints the folder's line in place of the stack. */
  printsUnlessListing: { nmh: false, mmh: true },
  /** What `mhpath +` puts after the mail root. */
  rootSuffix: { nmh: "", mmh: "/" },
  /** What `install-mh` writes, given the Path. */
  firstProfile: {
    nmh: (path: string) => [
      { name: "MH-Profile-Version", value: "1.0" },
      { name: "Path", value: path },
      { name: "Draft-Folder", value: "drafts" },
      { name: "send", value: "-draftfolder drafts" },
    ],
    mmh: (path: string) => [{ name: "Path", value: path }],
  },
  wording: {
    nmh: {
      noPath: (profile: string) => `Your ${profile} file does not contain a path entry.`,
      emptyPath: (profile: string) =>
        `Your \`${profile}' profile file does not contain a valid path entry.`,
      rootIsFile: (root: string) => `\`${root}' is not a directory`,
    },
    mmh: {
      noPath: (profile: string) =>
        `Your profile \`${profile}' does not contain the required path entry.`,
      emptyPath: (profile: string) =>
        `The Path entry of your profile \`${profile}' must be non-empty.`,
      rootIsFile: (root: string) => `Your mail storage \`${root}' is not a directory`,
    },
  },
});
