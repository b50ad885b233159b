import { perDialect } from "../dialect.ts";

interface MessageHabits {
  /** Whether `rmm` refiles into the Trash-Folder. If not, it renames N to `,N`. */
  removesToTrash: boolean;
  /** Whether `refile` leaves `,N` behind. */
  backsUpRefiled: boolean;
  /** Whether `refile` without `-link` changes cur, and `-src` the current folder. */
  refileMovesContext: boolean;
  /** Whether `anno -list` prints only what follows the last slash, unless given `-text`. */
  listsLastPathPart: boolean;
  /** Whether `anno -list` prints a folded field on one line. */
  listsUnfolded: boolean;
  /** Whether `anno -number` always takes the next word, and by itself means `-delete`. */
  numberStandsAlone: boolean;
  /** Whether `anno -list` holds even against a later `-delete`. */
  listBeatsDelete: boolean;
  /** Whether `burst` looks for MIME parts unless told otherwise. */
  burstsMime: boolean;
  /** Whether a digest's boundary is seven dashes between blank lines, not any line of dashes. */
  needsLongBoundary: boolean;
  /** Whether `burst` fails on a message that has no boundary at all. */
  failsWithoutBoundary: boolean;
  /** Whether `burst -verbose` tells of a digest's last message first. */
  burstsBackwards: boolean;
  wording: {
    fileAndMessages: string;
  };
}

export const messageHabits = perDialect<MessageHabits>({
  nmh: {
    removesToTrash: false,
    backsUpRefiled: true,
    refileMovesContext: true,
    listsLastPathPart: true,
    listsUnfolded: false,
    numberStandsAlone: true,
    listBeatsDelete: true,
    burstsMime: true,
    needsLongBoundary: false,
    failsWithoutBoundary: true,
    burstsBackwards: true,
    wording: {
      fileAndMessages: "use -file or some messages, not both",
    },
  },
  mmh: {
    removesToTrash: true,
    backsUpRefiled: false,
    refileMovesContext: false,
    listsLastPathPart: false,
    listsUnfolded: true,
    numberStandsAlone: false,
    listBeatsDelete: false,
    burstsMime: false,
    needsLongBoundary: true,
    failsWithoutBoundary: false,
    burstsBackwards: false,
    wording: {
      fileAndMessages: "use -file or msgs, not both",
    },
  },
});
