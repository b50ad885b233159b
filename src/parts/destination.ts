/** Where mhstore puts a part: the choice of a formatting string, and its escapes. */
import { basename } from "node:path";
import { isEnclosing, type Part, suggestedName } from "../message/mime/part.ts";
import { suffixForType } from "../message/mime/suffixes.ts";
import { partHabits } from "../profile/habits/parts.ts";
import type { Mh } from "../profile/mh.ts";
import { entryForType, entryPrefix, mimeProfile } from "../profile/mime-entries.ts";
import { currentFolder, folderNamed, folderPath, isFolderWord } from "../store/folders/names.ts";
import { below } from "../system/files.ts";
import { shellCommand } from "../system/shell.ts";
import { byteLength } from "../system/text.ts";
import type { Content } from "./choice.ts";
import type { InputMessage } from "./input.ts";

/** File systems allow 255 bytes; this leaves room for what `-clobber` adds. */
const LONGEST_NAME = 240;
/** Control characters, and those that turn the direction of writing to disguise a suffix. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const ESCAPE = /%([amPpts%])/g;
/** Parameters can hold anything, so they have no place in a path. */
const PATH_ESCAPE = /%([mPpts%])/g;

export type Destination =
  | { kind: "output" }
  | { kind: "folder"; folder: string }
  /** `path` is as it is reported, and starts from `directory`. */
  | { kind: "file"; path: string; directory: string; isSendersName?: boolean }
  | { kind: "command"; argv: string[]; directory: string; text: string; shown: string };

export interface DestinationOptions {
  auto?: boolean;
  attachments?: boolean;
  outfile?: string;
}

export type Router = (message: InputMessage, content: Content) => Destination;

export function createRouter(mh: Mh, { auto, attachments, outfile }: DestinationOptions): Router {
  const { storeEntries } = partHabits(mh.dialect);
  const profile = mimeProfile(mh, "MHSTORE").extendedBy(storeEntries);
  const storage = profile.own("nmh-storage") || mh.cwd;
  const prefix = `${entryPrefix(mh, "mhstore")}-store`;

  return (message, content) => {
    const { part } = content;
    const valuesOf = escapesOf(message, content);
    const filled = (template: string, escape: RegExp): string =>
      template.replace(escape, (_, name: string) => valuesOf(name).join(" "));

    if (outfile === "-") return { kind: "output" };
    if (outfile !== undefined) return { kind: "file", path: outfile, directory: mh.cwd };

    const base = message.folder === undefined ? mh.cwd : folderPath(mh, message.folder);
    const name = attachments
      ? safeName(part, filled("%m%P", PATH_ESCAPE))
      : auto && sendersName(mh, part);
    if (name) {
      return { kind: "file", path: below(storage, name), directory: base, isSendersName: true };
    }

    const template = entryForType(profile, prefix, part.type) ?? usualTemplate(part);
    if (template === "-") return { kind: "output" };
    if (template === "+") return { kind: "folder", folder: message.folder ?? currentFolder(mh) };
    if (isFolderWord(template)) return { kind: "folder", folder: folderNamed(mh, template) };
    if (!/^[|!]/.test(template)) {
      return { kind: "file", path: below(storage, filled(template, PATH_ESCAPE)), directory: base };
    }
    const text = filled(template.slice(1), ESCAPE);
    return {
      kind: "command",
      argv: shellCommand(template.slice(1), ESCAPE, valuesOf),
      directory: below(base, storage),
      text,
      shown: `(cd ${storage}; ${text})`,
    };
  };
}

function escapesOf(message: InputMessage, { part, number }: Content): (name: string) => string[] {
  // The type ends up in paths, where it must not be `..` or look like a switch.
  const [type = "", subtype = ""] = part.type
    .split("/")
    .map((word) => word.replace(/^[.-]|[^\w.+-]/g, "_"));
  const values: Record<string, string[]> = {
    a: Array.from(
      part.contentType.parameters,
      ([name, value]) => `${name}=${value.replaceAll("\0", "")}`,
    ),
    m: [basename(message.name)],
    P: number ? [`.${number}`] : [],
    p: number ? [number] : [],
    t: [type],
    s: [subtype],
    "%": ["%"],
  };
  return (name) => values[name] ?? [];
}

function usualTemplate({ type, contentType: { parameters } }: Part): string {
  if (type.startsWith("message/")) return "+";
  const isTar =
    type === "application/octet-stream" && parameters.get("type")?.toLowerCase() === "tar";
  if (!isTar) return "%m%P.%s";
  const conversion = parameters.get("conversions") ?? parameters.get("x-conversions") ?? "";
  if (/^(x-)?compress$/i.test(conversion)) return "%m%P.tar.Z";
  return /^(x-)?gzip$/i.test(conversion) ? "%m%P.tar.gz" : "%m%P.tar";
}

/** The suggested name, if it can be made a plain file's: not hidden, and in no other directory. */
function sendersName(mh: Mh, part: Part): string | undefined {
  const { trimsSuspectNames } = partHabits(mh.dialect);
  const whole = suggestedName(part);
  if (!whole || part.type.startsWith("message/")) return undefined;
  const name = whole.slice(whole.lastIndexOf("/") + 1).replace(UNPRINTABLE, "_");
  const suspects = trimsSuspectNames ? [name] : [name, whole];
  const isRefused = suspects.some((text) => /^[/.|!]/.test(text));
  return isRefused || byteLength(name) > LONGEST_NAME ? undefined : name;
}

/** The suggested name, changed as far as it must be. With none, `stem` and the type's suffix. */
function safeName(part: Part, stem: string): string {
  const last = suggestedName(part)?.split(/[/\\]/).at(-1)?.trim();
  if (!last) return `${stem}.${isEnclosing(part) ? "eml" : (suffixForType(part.type) ?? "bin")}`;
  const name = last.replace(UNPRINTABLE, "_").replace(/^[.|!~-]/, "_");
  const suffix = /\.\w{1,10}$/.exec(name)?.[0] ?? "";
  const characters = Array.from(name.slice(0, name.length - suffix.length)).slice(0, LONGEST_NAME);
  while (byteLength(characters.join("") + suffix) > LONGEST_NAME) characters.pop();
  return characters.join("") + suffix;
}
