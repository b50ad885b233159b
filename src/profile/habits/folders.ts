import { perDialect } from "../dialect.ts";
import type { Entry } from "../entries.ts";

interface FolderHabits {
  /** Whether every command makes sure that the inbox exists. */
  createsInbox: boolean;
  /** What ends each line of `folder`. */
  fullStop: string;
  /** Whether a dot file, or the link `@`, makes `folder` say "(others)". */
  countsAsOther: (name: string) => boolean;
  /** Whether `folder -all` has a header unless told otherwise. */
  headsListing: boolean;
  /** What follows "1 message" in the total, where a plural would have its "s". */
  singularPadding: string;
  /** Whether `-all` lists a folder with a private cur by its path even if it is in the mail root. */
  listsPrivateFoldersTwice: boolean;
  /** Whether `folder -push -nolist` prints the folder's line in place of the stack. */
  printsUnlessListing: boolean;
  /** What `mhpath +` puts after the mail root. */
  rootSuffix: string;
  /** What `install-mh` writes, given the Path. */
  firstProfile: (path: string) => Entry[];
  wording: {
    noPath: (profile: string) => string;
    emptyPath: (profile: string) => string;
    rootIsFile: (root: string) => string;
  };
}

export const folderHabits = perDialect<FolderHabits>({
  nmh: {
    createsInbox: false,
    fullStop: ".",
    countsAsOther: (name) => name !== "@",
    headsListing: true,
    singularPadding: "",
    listsPrivateFoldersTwice: false,
    printsUnlessListing: false,
    rootSuffix: "",
    firstProfile: (path) => [
      { name: "MH-Profile-Version", value: "1.0" },
      { name: "Path", value: path },
      { name: "Draft-Folder", value: "drafts" },
      { name: "send", value: "-draftfolder drafts" },
    ],
    wording: {
      noPath: (profile) => `Your ${profile} file does not contain a path entry.`,
      emptyPath: (profile) =>
        `Your \`${profile}' profile file does not contain a valid path entry.`,
      rootIsFile: (root) => `\`${root}' is not a directory`,
    },
  },
  mmh: {
    createsInbox: true,
    fullStop: "",
    countsAsOther: (name) => name === "@",
    headsListing: false,
    singularPadding: " ",
    listsPrivateFoldersTwice: true,
    printsUnlessListing: true,
    rootSuffix: "/",
    firstProfile: (path) => [{ name: "Path", value: path }],
    wording: {
      noPath: (profile) => `Your profile \`${profile}' does not contain the required path entry.`,
      emptyPath: (profile) => `The Path entry of your profile \`${profile}' must be non-empty.`,
      rootIsFile: (root) => `Your mail storage \`${root}' is not a directory`,
    },
  },
});
