/**
 * Lists of addresses as careless programs write them. This is only for mail that has come: in a
 * draft, `bob, Ada <ada@example.org>` is an alias and an address, and a mistake is to be refused.
 */
import { type Address, parseAddresses } from "./address.ts";

/** A separator, or what may hold one that is none. */
const ENCLOSED_OR_SEPARATOR =
  /\\.|"[^"\\]*(?:\\.[^"\\]*)*"|\([^()]*\)|<[^<>]*>|=\?[^?\s]+\?[bq]\?[^?]*\?=|([,;])/gis;
const BRACKETED = /^(<[^<>@]+@[^<>]+>)(\s*\(.*\))?\s*$/s;
const GROUP_NAME = /^[^:<>@"()[\]]+:(?!\S*\))/;

export function receivedAddresses(text: string): Address[] {
  const addresses = parseAddresses(text);
  return isSound(addresses, text) ? addresses : parseAddresses(rewritten(text));
}

/** The list with quotes around the names that need them, and commas for stray semicolons. */
export function repairedAddresses(text: string): string {
  return isSound(parseAddresses(text), text) ? text : rewritten(text);
}

function isSound(addresses: readonly Address[], text: string): boolean {
  const isWhole = ({ error, mailbox, host }: Address): boolean =>
    error === undefined && (host !== "" || mailbox === "" || addresses.length === 1);
  // As in `Ops: Ada <ada@example.org>`, a group that never ends is a name with a colon.
  return addresses.every(isWhole) && (addresses.at(-1)?.group === undefined || text.includes(";"));
}

function rewritten(text: string): string {
  const lastSemicolon = text.lastIndexOf(";");
  let result = "";
  /** The items just passed that have no address. They may be the start of a name. */
  let words = "";
  let isInGroup = false;
  for (const { start, item: whole, separator } of itemsOf(text)) {
    const opening: string =
      (!isInGroup && start < lastSemicolon && GROUP_NAME.exec(whole)?.[0]) || "";
    const item = whole.slice(opening.length);
    if (opening) [result, words, isInGroup] = [result + words + opening, "", true];
    const endsGroup = isInGroup && separator === ";";
    if (endsGroup) isInGroup = false;

    if (!/[@<]/.test(item) && separator !== "" && !endsGroup) {
      if (item.trim() !== "") words += item + separator;
      continue;
    }
    result += repairedItem(words, item) + (endsGroup || separator === "" ? separator : ",");
    words = "";
  }
  return result;
}

function* itemsOf(text: string): Generator<{ start: number; item: string; separator: string }> {
  let start = 0;
  for (const { 1: separator, index } of text.matchAll(ENCLOSED_OR_SEPARATOR)) {
    if (!separator) continue;
    yield { start, item: text.slice(start, index), separator };
    start = index + 1;
  }
  yield { start, item: text.slice(start), separator: "" };
}

function repairedItem(words: string, item: string): string {
  const open = item.lastIndexOf("<");
  const name = item.slice(0, Math.max(0, open)).trim();
  const isNamed = name !== "" && BRACKETED.test(item.slice(open));
  const withName = (before: string): string => {
    const whole = (before + item.slice(0, open)).trim().replaceAll("\n", "");
    const plain = whole.replace(/\\(["\\])|"/g, "$1").replace(/["\\]/g, "\\$&");
    return ` "${plain}" ${item.slice(open)}`;
  };
  // A login before a name that is written otherwise, as in `root, Ada <...>`, is a local user.
  const isLogin = /^[a-z\d\s._,;-]+$/.test(words) && !/\w \w/.test(words) && !/^[a-z]/.test(name);
  if (isNamed && words !== "" && !isLogin && !name.startsWith('"')) return withName(words);

  const isBroken = !isSound(parseAddresses(item), "");
  return words.replaceAll(";", ",") + (isNamed && isBroken ? withName("") : item);
}
