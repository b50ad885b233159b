/** Which key stands for an address. */
import { realHostName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt, fail, MISSING, tolerating } from "../system/errors.ts";
import { below, readTextFile } from "../system/files.ts";
import { words } from "../system/text.ts";
import { OPENPGP, runGnupg, SMIME, type System } from "./gnupg.ts";

/** By the letter for it in a key listing. */
const FLAWS: Record<string, string> = {
  e: "has expired",
  r: "is revoked",
  d: "is disabled",
  i: "is not trusted",
  n: "is not trusted",
};

export interface Key {
  fingerprint: string;
  /** Such as `Ada <ada@example.org>`, without those that are revoked. */
  names: string[];
  /** Why it is not to be used, as in "has expired". */
  flaw: string | undefined;
  /** Has S if it can sign, and E if it can be encrypted to. */
  abilities: string;
  /** In a form that sorts. */
  created: string;
}

type Use = "sign" | "encrypt";

/** The keys that GnuPG finds for `patterns`, or all of them. */
export function listKeys(
  mh: Mh,
  system: System,
  patterns: readonly string[],
  options: readonly string[] = ["--list-keys"],
): Key[] {
  const { output } = runGnupg(mh, system, ["--with-colons", ...options, "--", ...patterns]);
  const listings = output.toString().split(/^(?=(?:pub|sec|crt|crs):)/m);
  const keys = listings.filter((text) => /^fpr:/m.test(text)).map(parseKey);
  return [...new Map(keys.map((key) => [key.fingerprint, key])).values()];
}

function parseKey(listing: string): Key {
  const records = listing.split("\n").map((line) => line.split(":"));
  const { 1: validity = "", 5: created = "", 11: abilities = "" } = records[0] ?? [];
  const names = records
    .filter(([kind, own]) => kind === "uid" && (own === validity || !FLAWS[own ?? ""]))
    .map(({ 9: name = "" }) => name.replaceAll("\\x3a", ":").replaceAll("\\x5c", "\\"));
  const fingerprint = records.find(([kind]) => kind === "fpr")?.[9] ?? "";
  const flaw = FLAWS[abilities.includes("D") ? "d" : validity];
  return { fingerprint, names, flaw, abilities, created };
}

/** In lower case. Only what ends a name counts, for the rest may be made to look like an address. */
export function addressesOf({ names }: Key): string[] {
  return names
    .flatMap((name) => /(?:<([^<>]+)>|^([^\s<>=]+@\S+))$/.exec(name)?.slice(1) ?? [])
    .filter(Boolean)
    .map((address) => address.toLowerCase());
}

/** The key that the user's file of exceptions names for an address. */
export function pinnedKey(mh: Mh, { keyFile }: System, address: string): string | undefined {
  const { directory, home, env } = mh;
  const places = [
    directory,
    env.MMH || below(home, ".mmh"),
    env.GNUPGHOME || below(home, ".gnupg"),
  ];
  const read = (path: string): string =>
    attempt(`unable to read ${path}`, () => tolerating(MISSING, () => readTextFile(path)) ?? "");
  return places
    .flatMap((place) => read(below(below(mh.cwd, place), keyFile)).split("\n"))
    .map((line) => words(line.trim()))
    .filter(([key = "#", ...rest]) => !key.startsWith("#") && rest.length > 0)
    .find((line) => line.at(-1)?.toLowerCase() === address.toLowerCase())?.[0];
}

/** The one key to encrypt to for each address. Fails with every address that has none, or several. */
export function recipientKeys(
  mh: Mh,
  system: System,
  addresses: readonly string[],
  /** Those that can do without. */
  spared: readonly (string | undefined)[],
): Map<string, string> {
  const keys = new Map<string, string>();
  const faults: string[] = [];
  for (const given of new Set(addresses)) {
    const address = given.includes("@") ? given : `${given}@${realHostName(mh)}`;
    const pinned = pinnedKey(mh, system, address) ?? pinnedKey(mh, system, given);
    const found = judgedKeys(mh, system, "--list-keys", [pinned ?? `<${address}>`]).filter(
      (key) => pinned !== undefined || addressesOf(key).includes(address.toLowerCase()),
    );
    const [key, ...others] = found.filter((each) => !flawOf(each, "encrypt"));
    if (key && others.length === 0) keys.set(given, nameOf(key, pinned));
    else if (spared.includes(given)) continue;
    else if (!key) faults.push(whyNone(system, found, "encrypt", `key for <${address}>`));
    else faults.push(`<${address}> has several ${system.name} keys: name one in ${system.keyFile}`);
  }
  return faults.length > 0 ? fail(faults.join("; ")) : keys;
}

/** The user's key: the one that is named, or else the newest for the author, or else of all. */
export function ownKey(
  mh: Mh,
  system: System,
  use: Use,
  { author = "", key }: { author?: string; key?: string },
): string {
  const override = system === OPENPGP ? mh.env.MMHPGPKEY : undefined;
  const named = override || key || mh.profile.get(system.keyEntry) || undefined;
  const secret = (patterns: string[]): Key[] =>
    judgedKeys(mh, system, "--list-secret-keys", patterns).sort((a, b) =>
      b.created.localeCompare(a.created),
    );
  const isAuthors = (each: Key): boolean => addressesOf(each).includes(author.toLowerCase());
  const all = secret(named ? [named] : []);
  const found = !named && all.some(isAuthors) ? all.filter(isAuthors) : all;
  const isFit = (each: Key): boolean => !flawOf(each, use);
  const chosen = found.find(isFit);
  // A subkey that is named for signing cannot be encrypted to.
  if (chosen) return nameOf(chosen, use === "sign" ? named : undefined);
  // Signing and encrypting often have a certificate each.
  const other = use === "encrypt" && named && secret([]).filter(isAuthors).find(isFit);
  if (other) return other.fingerprint;
  return fail(whyNone(system, found, use, `secret key ${named ?? `for <${author}>`}`));
}

/** gpgsm keeps every certificate that mail brings, and judges them only if asked. */
function judgedKeys(mh: Mh, system: System, command: string, patterns: string[]): Key[] {
  return listKeys(
    mh,
    system,
    patterns,
    system === SMIME ? ["--with-validation", command] : [command],
  );
}

/** An exclamation mark insists on the very subkey that is named. */
function nameOf({ fingerprint }: Key, named: string | undefined): string {
  return named?.endsWith("!") ? named : fingerprint;
}

function flawOf({ flaw, abilities }: Key, use: Use): string | undefined {
  const isAble = abilities.includes(use === "sign" ? "S" : "E");
  return flaw ?? (isAble ? undefined : `cannot ${use}, or the subkey for that has expired`);
}

function whyNone({ name }: System, [key]: readonly Key[], use: Use, what: string): string {
  return key ? `the ${name} ${what} ${flawOf(key, use) ?? ""}` : `there is no ${name} ${what}`;
}
