import { differences } from "../dialect.ts";

export const sequenceHabits = differences({
  /** Whether `mhpath` accepts the number of a missing message below the highest. */
  namesMissingMessages: { nmh: true, mmh: false },
  /** Whether a sequence may select nothing, so long as an earlier list has selected something. */
  excusesEmptySequence: { nmh: true, mmh: false },
  /** Whether `mark -list` keeps to the messages that it is given. */
  listsOnlyGivenMessages: { nmh: true, mmh: false },
  /** Whether `mark -list` with no `-sequence` says that cur is private. */
  labelsPrivateCur: { nmh: false, mmh: true },
  /** Whether `mark -list` has a line for cur even if there is none. */
  listsEmptyCur: { nmh: false, mmh: true },
  /** Whether `mark -delete` can leave the folder with no current message. */
  deletesCur: { nmh: true, mmh: false },
  wording: {
    nmh: {
      noCur: "no cur message",
      reserved: (name: string) => `sequence name is reserved: ${name}`,
      nameStart: "sequence name must start with letter",
      nameRest: "sequence name must be alphanumeric",
      characterCode: (code: number) => ` (0x${code.toString(16)})`,
    },
    mmh: {
      noCur: "no current message",
      reserved: (name: string) => `collision with reserved sequence name: \`${name}'`,
      nameStart: "sequence name must start with a letter",
      nameRest: "sequence name must only contain letters and digits",
      characterCode: (code: number) => `(0${code.toString(8)})`,
    },
  },
});
