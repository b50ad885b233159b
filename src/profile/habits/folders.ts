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
  /** Whether `mhpath` accepts the number of a missing message below the highest. */
  namesMissingMessages: boolean;
  /** Whether a sequence may select nothing, so long as an earlier list has selected something. */
  excusesEmptySequence: boolean;
  /** Whether `mark -list` keeps to the messages that it is given. */
  listsOnlyGivenMessages: boolean;
  /** Whether `mark -list` with no `-sequence` says that cur is private. */
  labelsPrivateCur: boolean;
  /** Whether `mark -list` has a line for cur even if there is none. */
  listsEmptyCur: boolean;
  /** Whether `mark -delete` can leave the folder with no current message. */
  deletesCur: boolean;
  /** Whether `rmm` refiles into the Trash-Folder. If not, it renames N to `,N`. */
  removesToTrash: boolean;
  /** Whether `refile` leaves `,N` behind. */
  backsUpRefiled: boolean;
  /** Whether `refile` without `-link` changes cur, and `-src` the current folder. */
  refileMovesContext: boolean;
  /** What `install-mh` writes, given the Path. */
  firstProfile: (path: string) => Entry[];
  wording: {
    noPath: (profile: string) => string;
    emptyPath: (profile: string) => string;
    rootIsFile: (root: string) => string;
    noCur: string;
    fileAndMessages: string;
    reserved: (name: string) => string;
    nameStart: string;
    nameRest: string;
    characterCode: (code: number) => string;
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
    namesMissingMessages: true,
    excusesEmptySequence: true,
    listsOnlyGivenMessages: true,
    labelsPrivateCur: false,
    listsEmptyCur: false,
    deletesCur: true,
    removesToTrash: false,
    backsUpRefiled: true,
    refileMovesContext: true,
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
      noCur: "no cur message",
      fileAndMessages: "use -file or some messages, not both",
      reserved: (name) => `sequence name is reserved: ${name}`,
      nameStart: "sequence name must start with letter",
      nameRest: "sequence name must be alphanumeric",
      characterCode: (code) => ` (0x${code.toString(16)})`,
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
    namesMissingMessages: false,
    excusesEmptySequence: false,
    listsOnlyGivenMessages: false,
    labelsPrivateCur: true,
    listsEmptyCur: true,
    deletesCur: false,
    removesToTrash: true,
    backsUpRefiled: false,
    refileMovesContext: false,
    firstProfile: (path) => [{ name: "Path", value: path }],
    wording: {
      noPath: (profile) => `Your profile \`${profile}' does not contain the required path entry.`,
      emptyPath: (profile) => `The Path entry of your profile \`${profile}' must be non-empty.`,
      rootIsFile: (root) => `Your mail storage \`${root}' is not a directory`,
      noCur: "no current message",
      fileAndMessages: "use -file or msgs, not both",
      reserved: (name) => `collision with reserved sequence name: \`${name}'`,
      nameStart: "sequence name must start with a letter",
      nameRest: "sequence name must only contain letters and digits",
      characterCode: (code) => `(0${code.toString(8)})`,
    },
  },
});
