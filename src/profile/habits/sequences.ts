import { perDialect } from "../dialect.ts";

interface SequenceHabits {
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
  wording: {
    noCur: string;
    reserved: (name: string) => string;
    nameStart: string;
    nameRest: string;
    characterCode: (code: number) => string;
  };
}

export const sequenceHabits = perDialect<SequenceHabits>({
  nmh: {
    namesMissingMessages: true,
    excusesEmptySequence: true,
    listsOnlyGivenMessages: true,
    labelsPrivateCur: false,
    listsEmptyCur: false,
    deletesCur: true,
    wording: {
      noCur: "no cur message",
      reserved: (name) => `sequence name is reserved: ${name}`,
      nameStart: "sequence name must start with letter",
      nameRest: "sequence name must be alphanumeric",
      characterCode: (code) => ` (0x${code.toString(16)})`,
    },
  },
  mmh: {
    namesMissingMessages: false,
    excusesEmptySequence: false,
    listsOnlyGivenMessages: false,
    labelsPrivateCur: true,
    listsEmptyCur: true,
    deletesCur: false,
    wording: {
      noCur: "no current message",
      reserved: (name) => `collision with reserved sequence name: \`${name}'`,
      nameStart: "sequence name must start with a letter",
      nameRest: "sequence name must only contain letters and digits",
      characterCode: (code) => `(0${code.toString(8)})`,
    },
  },
});
