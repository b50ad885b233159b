import { differences } from "../dialect.ts";

export const readingHabits = differences({
  /** Whether `show` is itself the MIME viewer. If not, it hands over to showproc or showmimeproc. */
  showIsViewer: { nmh: false, mmh: true },
  /** The parameter that names the pager. */
  pagerParameter: { nmh: "moreproc", mmh: "pager" },
  /** Whether `mhl` pages its output on a terminal. */
  mhlPages: { nmh: true, mmh: false },
  /** Whether a blank first line of a body gets `>` for `> `, as the later ones do. */
  trimsFirstLabel: { nmh: false, mmh: true },
  /** What follows the last line of `mhl -forwall`. */
  afterForwarding: { nmh: "", mmh: "\n" },
  /** What the viewer prints before a part: the marker form's line, or `mhlist`'s. */
  marker: { nmh: "form", mmh: "listing" },
  /** What it prints before a message: the header form's line, or `>>> Message N` among several. */
  heading: { nmh: "form", mmh: "arrows" },
  /** Whether it leaves out parts that are not text, unless told otherwise. */
  keepsToText: { nmh: true, mmh: false },
  /** Whether it ends the last line of a text/plain part if the sender did not. */
  endsPlainText: { nmh: true, mmh: false },
  /** Whether a display string for text/plain is given the text in the locale's charset. */
  convertsForPrograms: { nmh: true, mmh: false },
  /** Whether a part that nothing can show is an error. If not, it is listed. */
  complainsOfUnknownTypes: { nmh: true, mmh: false },
  /** Whether an external body is described by its parameters, not marked as what it refers to. */
  describesExternalBodies: { nmh: false, mmh: true },
  /** The complaint when `next` or `prev` is given messages. */
  nextTakesNoMessages: {
    nmh: (name: string) => `usage: ${name} [+folder] [switches] [switches for showproc]`,
    mmh: (name: string) => `Either call show as \`${name}' or give message arguments`,
  },
});
