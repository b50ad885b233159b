import type { DialectName } from "../profile/dialect.ts";
import { type Switch, type Switches, versionAndHelp } from "./declare.ts";

/** One way to write a switch. A toggle has two. */
export interface Spelling {
  name: string;
  key: string;
  declaration: Switch<unknown, string>;
  isNegated: boolean;
  minimum: number;
  origin: Switch["origin"];
}

export function spellingsOf(switches: Switches): Spelling[] {
  const all = "help" in switches ? switches : { ...switches, ...versionAndHelp() };
  return Object.entries(all).flatMap(([key, declaration]) => {
    const { name = key, minimum = 0, origin, negationOrigin = origin } = declaration;
    const plain = { name, key, declaration, isNegated: false, minimum, origin };
    const negated = {
      ...plain,
      name: `no${name}`,
      isNegated: true,
      minimum: minimum && minimum + "no".length,
      origin: negationOrigin,
    };
    return declaration.hasNegation ? [plain, negated] : [plain];
  });
}

export function isNative({ origin }: Spelling, dialect: DialectName): boolean {
  return origin === undefined || origin === dialect;
}

/** The spellings that `word` may stand for. The dialect's own come before all others. */
export function matchSpellings(all: Spelling[], word: string, dialect: DialectName): Spelling[] {
  const candidates = all.filter(
    ({ name, minimum }) => word === "" || (name.startsWith(word) && word.length >= minimum),
  );
  const native = candidates.filter((spelling) => isNative(spelling, dialect));
  const matches = native.length > 0 ? native : candidates;
  const exact = matches.find(({ name }) => name === word);
  return exact ? [exact] : matches;
}

/** Lists spellings as nmh does. With `folded`, `-all` and `-noall` become `-[no]all`. */
export function listSpellings(spellings: Spelling[], folded: boolean): string[] {
  const shown = spellings.filter(({ declaration }) => !declaration.hidden);
  const isPair = (a?: Spelling, b?: Spelling): boolean =>
    folded && a !== undefined && b !== undefined && synopsis(b) === `no${synopsis(a)}`;

  return shown.flatMap((spelling, index) => {
    if (isPair(shown[index - 1], spelling)) return [];
    const no = isPair(spelling, shown[index + 1]) ? "[no]" : "";
    const text = synopsis(spelling);
    const { minimum } = spelling;
    return minimum > 0
      ? `  -(${no}${text.slice(0, minimum)})${text.slice(minimum)}`
      : `  -${no}${text}`;
  });
}

function synopsis({ name, declaration: { argument } }: Spelling): string {
  return argument ? `${name} ${argument}` : name;
}
