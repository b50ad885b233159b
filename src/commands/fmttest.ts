import { displayOn, terminalColumns } from "../format/display.ts";
import { chosenFormat, defaultScanFormat } from "../format/forms.ts";
import { compileFormat, withLineEnd } from "../format/mh-format/compile.ts";
import { listNodes, tracer } from "../format/mh-format/listing.ts";
import type { Subject } from "../format/mh-format/machine.ts";
import { addressComponents, parseFormat } from "../format/mh-format/syntax.ts";
import { countAttachments, previewOf } from "../format/preview.ts";
import { ADDRESS_FORMAT, addressSamples, DATE_FORMAT, textSample } from "../format/samples.ts";
import { factsIn, type ScanFacts } from "../format/scan-line.ts";
import { bodyStart } from "../format/scanned-message.ts";
import { bareAddress } from "../message/address.ts";
import { readHeader } from "../message/header.ts";
import { parseMessage } from "../message/mime/part.ts";
import { ownAddressTest } from "../message/own-addresses.ts";
import { withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { splitOperands } from "../store/folder-names.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/selection.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import { count, sets, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { errorCode, fail, systemReason } from "../system/errors.ts";
import { below } from "../system/files.ts";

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
    const { mode = "message" } = options;
    const overrides = componentsIn(given);
    const words = mode === "message" ? splitOperands(mh, operands).rest : operands;
    if (words.length + overrides.size === 0 && !options.dump) {
      fail("usage: [switches] [+folder] msgs | strings...");
    }
    const text = chosenFormat(mh, options.form) ?? defaultFormat(mh, mode);
    if (options.dump)
      for (const line of listNodes(parseFormat(text, mh.name))) mh.stdout.line(line);

    const display = displayOn(mh);
    const trace = options.trace ? tracer((line) => display(`${line}\n`)) : undefined;
    const format = compileFormat(mh, text, trace);
    const limit = outputLimit(mh, options);
    const read = messageReader(mh, addressComponents(text, mh.name));
    for (const subject of subjectsFor(mh, operands, options, read)) {
      const adjusted: Subject = {
        ...subject,
        component: (name) =>
          mode === "message"
            ? (overrides.get(name) ?? subject.component(name))
            : (subject.component(name) ?? overrides.get(name)),
        admits: addressFilter(mh, options),
        width: options.width,
        number: options.msgnum ?? subject.number,
        isCurrent: options.msgcur ?? subject.isCurrent,
        size: options.msgsize ?? subject.size,
        isUnseen: options.unseen ?? subject.isUnseen,
      };
      display(withLineEnd(format(adjusted, limit)));
    }
  },
});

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

function addressFilter(mh: Mh, { dupaddrs = true, ccme = false }: Options): Subject["admits"] {
  if (dupaddrs) return undefined;
  const isOwn = ownAddressTest(mh);
  const seen = new Set<string>();
  return (address) => {
    const key = bareAddress(address).toLowerCase();
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew && (ccme || !isOwn(address));
  };
}

function* subjectsFor(
  mh: Mh,
  operands: string[],
  options: Options,
  read: MessageReader,
): Generator<Subject> {
  const { mode = "message" } = options;
  if (mode !== "message") {
    const samples =
      mode === "address" ? operands.flatMap(addressSamples) : operands.map(textSample);
    for (const sample of samples) yield { component: (name) => sample.get(name) };
  } else if (options.file) {
    for (const file of operands) yield* read(below(mh.cwd, file), `file ${file}`);
  } else if (operands.length > 0) {
    const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
    const { folder, messages } = selection;
    const factsOf = factsIn(mh, folder);
    rememberSelection(mh, selection);
    for (const number of messages) {
      yield* read(folder.pathOf(number), `message ${number}`, factsOf(number));
    }
  }
}

/** Gives the message, unless it cannot be opened. */
type MessageReader = (path: string, title: string, facts?: ScanFacts) => Subject[];

function messageReader(mh: Mh, addressFields: ReadonlySet<string>): MessageReader {
  return (path, title, facts) => {
    try {
      return [messageAt(path, addressFields, facts)];
    } catch (error) {
      const code = errorCode(error);
      if (code === undefined) throw error;
      mh.warn(`unable to open ${title}: ${systemReason(code)}, continuing...`);
      return [];
    }
  };
}

/** Fields with one name are joined, and with commas if the format takes them for addresses. */
function messageAt(path: string, addressFields: ReadonlySet<string>, facts?: ScanFacts): Subject {
  return withSource(path, (source) => {
    const header = readHeader(source);
    const body = bodyStart(source, header, Infinity);
    const component = (name: string): string | undefined => {
      const texts = header.findAll(name).map((field) => header.text(field).replace(/\n$/, ""));
      if (texts.length === 0) return name === "body" ? body : undefined;
      return texts.join(addressFields.has(name) ? ",\n\t" : "\n\t");
    };
    const isIn = (name: string): boolean => facts?.sequences?.get(name).has(facts.number) ?? false;
    const preview = (): string => withSource(path, (again) => previewOf(parseMessage(again)));
    const attachments = (): number =>
      withSource(path, (again) => countAttachments(parseMessage(again)));
    return { ...facts, size: source.size, component, isIn, preview, attachments };
  });
}
