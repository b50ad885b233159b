import { perDialect } from "../dialect.ts";
import type { Mh } from "../mh.ts";
import { attachmentHeader } from "./building.ts";

interface DraftHabits {
  /** The editor for a user who names none on the command line. */
  editor: (mh: Mh) => string;
  /** Whether the forms of comp, forw and dist are formats. If not, they are copied as they are. */
  formsAreFormats: boolean;
  /** Whether `comp 3` means draft 3 where there is a draft folder, even without `-use`. */
  operandIsDraft: boolean;
  /** The filter of a `repl` that names none. */
  replyFilter: string | undefined;
  /** Whether `repl` quotes what `show` prints of a message, part markers and all. */
  quotesShownText: boolean;
  /** Whether `repl` decodes the subject before its form sees it. */
  decodesSubject: boolean;
  /** Whether `forw` encloses messages as MIME parts unless told otherwise. */
  forwardsAsMime: boolean;
  /** Whether enclosed messages are named in the header, leaving the body free, or by `#forw`. */
  enclosesByField: boolean;
  /** The header field that names a file to attach. */
  attachField: (mh: Mh) => string;
  /** Whether a line with no colon ends a header and starts the body. If not, it is an error. */
  bodyNeedsNoSeparator: boolean;
  /** What a whatnowproc is told of switches that were not given. Undefined tells it nothing. */
  told: { atfile?: boolean; inplace?: boolean; editalt: boolean };
  whatnow: {
    /** The answers, as they are listed. Parentheses hold the shortest abbreviation. */
    options: readonly string[];
    /** Whether answers are read as by readline, which also prints those that are not typed. */
    editsLines: boolean;
    /** Whether `alist` always gives numbers and paths, and `detach` always takes numbers. */
    numbersAttachments: boolean;
    /** Whether `list` and `display` run the listproc, not the lproc. */
    usesListproc: boolean;
    /** Whether `send` has a list of switches of its own there, and takes no file. */
    hasOwnSend: boolean;
    /** The exit status after `quit` and `delete`. */
    unsentStatus: number;
  };
  /** What `prompter` puts around "Enter initial text". */
  promptMargin: string;
}

export const draftHabits = perDialect<DraftHabits>({
  nmh: {
    editor: ({ profile, env }) => profile.get("Editor") || env.VISUAL || env.EDITOR || "prompter",
    formsAreFormats: true,
    operandIsDraft: true,
    replyFilter: undefined,
    quotesShownText: false,
    decodesSubject: true,
    forwardsAsMime: false,
    enclosesByField: false,
    attachField: () => "Nmh-Attach",
    bodyNeedsNoSeparator: true,
    told: { atfile: false, inplace: true, editalt: true },
    whatnow: {
      options: [
        "edit [<editor> <switches>]",
        "refile [<switches>] +folder",
        "mime [<switches>]",
        "display [<switches>]",
        "list [<switches>]",
        "send [<switches>]",
        "push [<switches>]",
        "whom [<switches>]",
        "quit [-delete]",
        "delete",
        "cd [directory]",
        "pwd",
        "(ls)",
        "attach [-v]",
        "detach [-n]",
        "(al)ist [-ln] ",
      ],
      editsLines: true,
      numbersAttachments: false,
      usesListproc: false,
      hasOwnSend: true,
      unsentStatus: 1,
    },
    promptMargin: "\n",
  },
  mmh: {
    editor: ({ profile, env }) =>
      env.MMHEDITOR || profile.get("Editor") || env.VISUAL || env.EDITOR || "vi",
    formsAreFormats: false,
    operandIsDraft: false,
    replyFilter: "mhl.reply",
    quotesShownText: true,
    decodesSubject: false,
    forwardsAsMime: true,
    enclosesByField: true,
    attachField: attachmentHeader,
    bodyNeedsNoSeparator: false,
    told: { editalt: false },
    whatnow: {
      options: [
        "edit [editor [switches]]",
        "list",
        "display",
        "whom",
        "send",
        "refile +folder",
        "delete",
        "quit",
        "cd [directory]",
        "pwd",
        "ls",
        "alist",
        "attach files",
        "detach numbers",
      ],
      editsLines: false,
      numbersAttachments: true,
      usesListproc: true,
      hasOwnSend: false,
      unsentStatus: 0,
    },
    promptMargin: "",
  },
});

/** The field that users type, or the one that `attach` at What now? writes. */
export function isAttachField(mh: Mh, name: string): boolean {
  const written = draftHabits(mh.dialect).attachField(mh);
  return [attachmentHeader(mh), written].some(
    (known) => known.toLowerCase() === name.toLowerCase(),
  );
}
