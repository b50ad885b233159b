import { displayOn, terminalColumns } from "../format/display.ts";
import { chosenFormat, defaultScanFormat } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import { dumpFormat, tracer } from "../format/mh-format/dump.ts";
import type { Subject } from "../format/mh-format/machine.ts";
import { ADDRESS_FORMAT, DATE_FORMAT } from "../format/samples.ts";
import { testSubjects, withoutRepeats } from "../listing/fmttest-inputs.ts";
import type { Mh } from "../profile/mh.ts";
import { splitOperands } from "../store/folders/names.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import { count, sets, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { fail } from "../system/errors.ts";

const switches = {
  ...formSwitches,
  address: sets("mode", "address", "run the format on each address in the arguments"),
  raw: sets("mode", "raw", "run it on each argument, as {text}"),
  date: sets("mode", "date", "the same, by default printing the argument as a date"),
  message: sets("mode", "message", "run it on messages (the default)"),
  file: toggle("the messages are named by their files"),
  "-component-name": value("component-text", "give any component this text"),
  dupaddrs: toggle("let %(formataddr) repeat an address (the default)"),
  ccme: toggle("with -nodupaddrs, keep your own address"),
  outsize: value("size-in-characters", "cut the output here: a number, `max` or `width`"),
  width: count("column-width", "the value of %(width)"),
  msgnum: count("number", "the value of %(msg)"),
  msgcur: count("flag", "the value of %(cur)"),
  msgsize: count("size", "the value of %(size)"),
  unseen: count("flag", "the value of %(unseen)"),
  dump: toggle("first list the steps of the format"),
  trace: toggle("report each step as it runs"),
};

type Options = SwitchValues<typeof switches>;

export const fmttest = defineCommand({
  summary: "try a format on messages, addresses, dates or text",
  usage: "[switches]",
  switches,
  takesComponents: true,
  run({ switches: options, operands, given }, mh) {
    const { mode = "message", file } = options;
    const components = componentsIn(given);
    const words = mode === "message" ? splitOperands(mh, operands).rest : operands;
    if (words.length + components.size === 0 && !options.dump) {
      fail("usage: [switches] [+folder] msgs | strings...");
    }

    const format = chosenFormat(mh, options.form) ?? defaultFormat(mh, mode);
    if (options.dump) dumpFormat(mh, format);
    const display = displayOn(mh);
    const trace = options.trace ? tracer((line) => display(`${line}\n`)) : undefined;
    const run = compileFormat(mh, format, trace);
    const limit = outputLimit(mh, options);
    for (const subject of testSubjects(mh, { format, operands, components, mode, file })) {
      display(withLineEnd(run(withGivenFacts(mh, subject, options), limit)));
    }
  },
});

function withGivenFacts(mh: Mh, subject: Subject, options: Options): Subject {
  return {
    ...subject,
    admits: options.dupaddrs === false ? withoutRepeats(mh, options.ccme) : undefined,
    width: options.width,
    number: options.msgnum ?? subject.number,
    isCurrent: options.msgcur ?? subject.isCurrent,
    size: options.msgsize ?? subject.size,
    isUnseen: options.unseen ?? subject.isUnseen,
  };
}

function componentsIn(given: readonly Given[]): Map<string, string | undefined> {
  return new Map(
    given.flatMap(({ name, value }) =>
      name?.startsWith("-") ? [[name.slice(1).toLowerCase(), value]] : [],
    ),
  );
}

function defaultFormat(mh: Mh, mode: Options["mode"]): string {
  if (mode === "raw") fail("You must specify a format with -form or -format when using -raw");
  if (mode === "message") return defaultScanFormat(mh);
  return mode === "address" ? ADDRESS_FORMAT : DATE_FORMAT;
}

function outputLimit(mh: Mh, { outsize, mode = "message" }: Options): number {
  const size = outsize ?? (mode === "message" ? "width" : "max");
  if (size === "max") return Infinity;
  if (size === "width") return terminalColumns(mh);
  return /^\d+$/.test(size) ? Number(size) : fail(`bad argument -outsize ${size}`);
}
