import { differences } from "../dialect.ts";
import type { Mh } from "../mh.ts";
import { attachmentHeader } from "./building.ts";

export const draftHabits = differences({
  /** The editor for a user who names none on the command line. */
  editor: {
    nmh: ({ profile, env }: Mh) => profile.get("Editor") || env.VISUAL || env.EDITOR || "prompter",
    mmh: ({ profile, env }: Mh) =>
      env.MMHEDITOR || profile.get("Editor") || env.VISUAL || env.EDITOR || "vi",
  },
  /** Whether the forms of comp, forw and dist are formats. If not, they are copied as they are. */
  formsAreFormats: { nmh: true, mmh: false },
  /** Whether `comp 3` means draft 3 where there is a draft folder, even without `-use`. */
  operandIsDraft: { nmh: true, mmh: false },
  /** The filter of a `repl` that names none. */
  replyFilter: { nmh: undefined, mmh: "mhl.reply" },
  /** Whether `repl` quotes what `show` prints of a message, part markers and all. */
  quotesShownText: { nmh: false, mmh: true },
  /** Whether `repl` decodes the subject before its form sees it. */
  decodesSubject: { nmh: true, mmh: false },
  /** Whether `forw` encloses messages as MIME parts unless told otherwise. */
  forwardsAsMime: { nmh: false, mmh: true },
  /** Whether enclosed messages are named in the header, leaving the body free, or by `#forw`. */
  enclosesByField: { nmh: false, mmh: true },
  /** The header field that names a file to attach. */
  attachField: { nmh: () => "Nmh-Attach", mmh: attachmentHeader },
  /** Whether a line with no colon ends a header and starts the body. If not, it is an error. */
  bodyNeedsNoSeparator: { nmh: true, mmh: false },
  /** What a whatnowproc is told of switches that were not given. Undefined tells it nothing. */
  told: {
    nmh: { atfile: false, inplace: true, editalt: true },
    mmh: { atfile: undefined, inplace: undefined, editalt: false },
  },
  whatnow: {
    nmh: {
      /** The answers, as they are listed. Parentheses hold the shortest abbreviation. */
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
      /** Whether answers are read as by readline, which also prints those that are not typed. */
      editsLines: true,
      /** Whether `alist` always gives numbers and paths, and `detach` always takes numbers. */
      numbersAttachments: false,
      /** Whether `list` and `display` run the listproc, not the lproc. */
      usesListproc: false,
      /** Whether `send` has a list of switches of its own there, and takes no file. */
      hasOwnSend: true,
      /** The exit status after `quit` and `delete`. */
      unsentStatus: 1,
    },
    mmh: {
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
  },
  /** What `prompter` puts around "Enter initial text". */
  promptMargin: { nmh: "\n", mmh: "" },
});

/** The field in which a reply's draft says which message to mark as replied. */
export const ANSWERS_FIELD = "Nmh-Answers";
/** Holds the identities of the messages that a draft encloses. It is never sent. */
export const ENCLOSES_FIELD = "Nmh-Encloses";

/** The field that users type, or the one that `attach` at What now? writes. */
export function isAttachField(mh: Mh, name: string): boolean {
  const written = draftHabits(mh.dialect).attachField(mh);
  return [attachmentHeader(mh), written].some(
    (known) => known.toLowerCase() === name.toLowerCase(),
  );
}
