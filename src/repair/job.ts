/** What every repair is told, and how it reports. */
import { harmless } from "../format/display.ts";
import type { EditablePart } from "../message/mime/editable.ts";
import type { Mh } from "../profile/mh.ts";

export interface RepairOptions {
  /** The widest encoding to which text may be decoded, if any. */
  decodetext: "7bit" | "8bit" | "binary" | undefined;
  /** Each is a type, with or without its subtype. */
  decodetypes: readonly string[];
  /** The charset into which to decode header fields. */
  headerCharset: string | undefined;
  textcharset: string | undefined;
  fixtypes: readonly string[];
  crlflinebreaks: boolean;
  reformat: boolean;
  replacetextplain: boolean;
  fixboundary: boolean;
  fixcte: boolean;
  checkbase64: boolean;
  verbose: boolean;
}

export interface Repair {
  mh: Mh;
  options: RepairOptions;
  /** The message's number or path, for reports. */
  name: string;
  /** A private directory for the files that converters need. */
  scratch: string;
}

/** Says what was done, if the user wants to know. */
export function report({ mh, options, name }: Repair, number: string, deed: string): void {
  if (options.verbose) mh.warn(`${name}${number && ` part ${number}`}, ${harmless(deed)}`);
}

export interface Place {
  part: EditablePart;
  /** As mhlist gives it. That of the whole message is empty. */
  number: string;
  parent?: Place;
}

/** The parts that may be altered: not those of an enclosed message, nor those under a signature. */
export function placesIn(part: EditablePart, number = "", parent?: Place): Place[] {
  const place = { part, number, parent };
  const { type, children } = part;
  if (!/^multipart\/(?!signed$|encrypted$)/.test(type)) return [place];
  const inner = children.flatMap((child, index) => {
    const ordinal = type === "multipart/alternative" ? children.length - index : index + 1;
    return placesIn(child, number === "" ? String(ordinal) : `${number}.${ordinal}`, place);
  });
  return [place, ...inner];
}
