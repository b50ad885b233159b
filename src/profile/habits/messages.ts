import { differences } from "../dialect.ts";

export const messageHabits = differences({
  /** Whether `rmm` refiles into the Trash-Folder. If not, it renames N to `,N`. */
  removesToTrash: { nmh: false, mmh: true },
  /** Whether `refile` leaves `,N` behind. */
  backsUpRefiled: { nmh: true, mmh: false },
  /** Whether `refile` without `-link` changes cur, and `-src` the current folder. */
  refileMovesContext: { nmh: true, mmh: false },
  /** Whether `anno -list` prints only what follows the last slash, unless given `-text`. */
  listsLastPathPart: { nmh: true, mmh: false },
  /** Whether `anno -list` prints a folded field on one line. */
  listsUnfolded: { nmh: false, mmh: true },
  /** Whether `anno -number` always takes the next word, and by itself means `-delete`. */
  numberStandsAlone: { nmh: true, mmh: false },
  /** Whether `anno -list` holds even against a later `-delete`. */
  listBeatsDelete: { nmh: true, mmh: false },
  /** Whether `burst` looks for MIME parts unless told otherwise. */
  burstsMime: { nmh: true, mmh: false },
  /** Whether a digest's boundary is seven dashes between blank lines, not any line of dashes. */
  needsLongBoundary: { nmh: false, mmh: true },
  /** Whether `burst` fails on a message that has no boundary at all. */
  failsWithoutBoundary: { nmh: true, mmh: false },
  /** Whether `burst -verbose` tells of a digest's last message first. */
  burstsBackwards: { nmh: true, mmh: false },
  wording: {
    nmh: {
      fileAndMessages: "use -file or some messages, not both",
    },
    mmh: {
      fileAndMessages: "use -file or msgs, not both",
    },
  },
});
