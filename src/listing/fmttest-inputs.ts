/** What `fmttest` runs a format on. */
import type { Subject } from "../format/mh-format/machine.ts";
import { addressComponents } from "../format/mh-format/syntax.ts";
import { addressSamples, textSample } from "../format/samples.ts";
import { bareAddress } from "../message/address.ts";
import { readHeader } from "../message/header.ts";
import { ownAddressTest } from "../message/own-addresses.ts";
import { withSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { errorCode, systemReason } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { previewOf } from "./preview.ts";
import { factsIn } from "./scan-line.ts";
import { bodyStart, type ScanFacts } from "./scanned-message.ts";

/** Components that the command line supplies, by their names in lower case. */
type Components = ReadonlyMap<string, string | undefined>;

interface TestRun {
  format: string;
  operands: readonly string[];
  components: Components;
  mode: "message" | "address" | "date" | "raw";
  /** Whether messages are named by their files. */
  file?: boolean;
}

interface Message {
  path: string;
  /** What a warning calls it. */
  title: string;
  facts?: ScanFacts;
}

/** A supplied component wins over a message's field, but not over an argument's `text`. */
export function* testSubjects(mh: Mh, run: TestRun): Generator<Subject> {
  const { mode, operands, components } = run;
  if (mode !== "message") {
    const samples =
      mode === "address" ? operands.flatMap(addressSamples) : operands.map(textSample);
    for (const sample of samples) {
      yield { component: (name) => sample.get(name) ?? components.get(name) };
    }
    return;
  }

  const addressFields = addressComponents(run.format, mh.name);
  for (const message of messagesOf(mh, run)) {
    try {
      const subject = subjectOf(message, addressFields);
      yield { ...subject, component: (name) => components.get(name) ?? subject.component(name) };
    } catch (error) {
      const code = errorCode(error);
      if (code === undefined) throw error;
      mh.warn(`unable to open ${message.title}: ${systemReason(code)}, continuing...`);
    }
  }
}

/** A test that admits each address once, and the user's own only if it `keepsOwn`. */
export function withoutRepeats(mh: Mh, keepsOwn = false): Subject["admits"] {
  const isOwn = ownAddressTest(mh);
  const seen = new Set<string>();
  return (address) => {
    const key = bareAddress(address).toLowerCase();
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew && (keepsOwn || !isOwn(address));
  };
}

function messagesOf(mh: Mh, { operands, file }: TestRun): Message[] {
  if (file) return operands.map((name) => ({ path: below(mh.cwd, name), title: `file ${name}` }));
  if (operands.length === 0) return [];
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const { folder, messages } = selection;
  const factsOf = factsIn(mh, folder);
  rememberSelection(mh, selection);
  return Array.from(messages, (number) => ({
    path: folder.pathOf(number),
    title: `message ${number}`,
    facts: factsOf(number),
  }));
}

/** Fields with one name are joined, and with commas if the format takes them for addresses. */
function subjectOf({ path, facts }: Message, addressFields: ReadonlySet<string>): Subject {
  return withSource(path, (source) => {
    const header = readHeader(source);
    const body = bodyStart(source, header, Infinity);
    const component = (name: string): string | undefined => {
      const texts = header.findAll(name).map((field) => header.text(field).replace(/\n$/, ""));
      if (texts.length === 0) return name === "body" ? body : undefined;
      return texts.join(addressFields.has(name) ? ",\n\t" : "\n\t");
    };
    const isIn = (name: string): boolean => facts?.sequences?.get(name).has(facts.number) ?? false;
    const preview = (): string => withSource(path, (again) => previewOf(new MessageView(again)));
    const attachments = (): number =>
      withSource(path, (again) => new MessageView(again).attachments.length);
    return { ...facts, size: source.size, component, isIn, preview, attachments };
  });
}
