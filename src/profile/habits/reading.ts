import { perDialect } from "../dialect.ts";

interface ReadingHabits {
  /** Whether `show` is itself the MIME viewer. If not, it hands over to showproc or showmimeproc. */
  showIsViewer: boolean;
  /** The parameter that names the pager. */
  pagerParameter: string;
  /** Whether `mhl` pages its output on a terminal. */
  mhlPages: boolean;
  /** Whether a blank first line of a body gets `>` for `> `, as the later ones do. */
  trimsFirstLabel: boolean;
  /** What follows the last line of `mhl -forwall`. */
  afterForwarding: string;
  /** What the viewer prints before a part: the marker form's line, or `mhlist`'s. */
  marker: "form" | "listing";
  /** What it prints before a message: the header form's line, or `>>> Message N` among several. */
  heading: "form" | "arrows";
  /** Whether it leaves out parts that are not text, unless told otherwise. */
  keepsToText: boolean;
  /** Whether it ends the last line of a text/plain part if the sender did not. */
  endsPlainText: boolean;
  /** Whether a display string for text/plain is given the text in the locale's charset. */
  convertsForPrograms: boolean;
  /** Whether a part that nothing can show is an error. If not, it is listed. */
  complainsOfUnknownTypes: boolean;
  /** Whether an external body is described by its parameters, not marked as what it refers to. */
  describesExternalBodies: boolean;
  /** The complaint when `next` or `prev` is given messages. */
  nextTakesNoMessages: (name: string) => string;
}

export const readingHabits = perDialect<ReadingHabits>({
  nmh: {
    showIsViewer: false,
    pagerParameter: "moreproc",
    mhlPages: true,
    trimsFirstLabel: false,
    afterForwarding: "",
    marker: "form",
    heading: "form",
    keepsToText: true,
    endsPlainText: true,
    convertsForPrograms: true,
    complainsOfUnknownTypes: true,
    describesExternalBodies: false,
    nextTakesNoMessages: (name) => `usage: ${name} [+folder] [switches] [switches for showproc]`,
  },
  mmh: {
    showIsViewer: true,
    pagerParameter: "pager",
    mhlPages: false,
    trimsFirstLabel: true,
    afterForwarding: "\n",
    marker: "listing",
    heading: "arrows",
    keepsToText: false,
    endsPlainText: false,
    convertsForPrograms: false,
    complainsOfUnknownTypes: false,
    describesExternalBodies: true,
    nextTakesNoMessages: (name) => `Either call show as \`${name}' or give message arguments`,
  },
});
