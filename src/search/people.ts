/** `ali -search`: finding people in the aliases and in the mail. */
import { type Header, readHeader } from "../message/header.ts";
import { ownAddressTest } from "../message/own-addresses.ts";
import type { Mh } from "../profile/mh.ts";
import { withProgress } from "../system/terminal/progress.ts";
import { byBytes } from "../system/text.ts";
import { readOrWarn } from "./candidate.ts";
import { type Correspondent, correspondentsIn, correspondentsOf } from "./correspondents.ts";
import { allOf, anyOf, type Need, pieceIn } from "./index/needs.ts";
import { Rounds } from "./index/rounds.ts";
import { everyFolder } from "./scope.ts";
import { fold } from "./words.ts";

/** To look up more addresses would take as long as to read every header. */
const MOST_LOOKUPS = 500;
/** A name counts for more from its owner, and most from the user's own aliases. */
const WEIGHTS = { recipient: 1, sender: 1000, alias: Infinity };

export interface Person {
  address: string;
  name: string;
  aliases: string[];
  /** How many messages the user has written to them, and how many name them at all. */
  written: number;
  messages: number;
}

interface Tally extends Omit<Person, "name"> {
  names: Map<string, number>;
  isMatch: boolean;
}

/** Those whose name, address or alias has each word of `query` in it; the most written to first. */
export function findPeople(
  mh: Mh,
  query: string,
  aliases: readonly { name: string; members: readonly string[] }[],
): Person[] {
  const pieces = fold(query).match(/\S+/g) ?? [];
  const tallies = new Map<string, Tally>();
  const note = ({ name, address }: Correspondent, weight: number, alias = ""): Tally => {
    const key = address.toLowerCase();
    const tally = tallies.get(key) ?? newTally(address);
    tallies.set(key, tally);
    // Of its spellings, the same one is kept in whatever order the mail is read.
    if (address > tally.address) tally.address = address;
    if (name) tally.names.set(name, (tally.names.get(name) ?? 0) + weight);
    const text = tally.isMatch ? "" : fold(`${name} ${address} ${alias}`);
    tally.isMatch ||= pieces.every((piece) => text.includes(piece));
    return tally;
  };
  for (const { name, members } of aliases) {
    for (const member of correspondentsIn(members.join(", "))) {
      note(member, WEIGHTS.alias, name).aliases.push(name);
    }
  }

  const isMine = ownAddressTest(mh);
  const count = (header: Header): void => {
    const named = correspondentsOf(header);
    const isFromMe = named.some(({ isSender, parsed }) => isSender && isMine(parsed));
    const counted = new Set<Tally>();
    for (const each of named) {
      const tally = note(each, each.isSender ? WEIGHTS.sender : WEIGHTS.recipient);
      if (counted.has(tally)) continue;
      counted.add(tally);
      tally.messages++;
      if (isFromMe && !isMine(each.parsed)) tally.written++;
    }
  };
  const rounds = new Rounds(mh, everyFolder(mh));
  const countWith = (need: Need): void => {
    for (const { folder, number } of withProgress(mh, rounds.next(need))) {
      readOrWarn(mh, folder.pathOf(number), (source) => count(readHeader(source)));
    }
  };
  const matches = (): Tally[] => [...tallies.values()].filter(({ isMatch }) => isMatch);

  countWith(allOf(pieces.map((piece) => pieceIn(["people"], piece))));
  // Someone who is found by name is often written to by bare address.
  const addresses = matches().map(({ address }) => pieceIn(["people"], address, true));
  countWith(addresses.length > MOST_LOOKUPS ? undefined : anyOf(addresses));
  return matches().map(personOf).sort(byCloseness);
}

function newTally(address: string): Tally {
  return { address, names: new Map(), aliases: [], written: 0, messages: 0, isMatch: false };
}

function personOf({ names, ...rest }: Tally): Person {
  const [best] = [...names].sort(([a, forA], [b, forB]) => forB - forA || byBytes(a, b));
  return { ...rest, name: best?.[0] ?? "" };
}

function byCloseness(a: Person, b: Person): number {
  const byAlias = Math.sign(b.aliases.length) - Math.sign(a.aliases.length);
  return (
    b.written - a.written || byAlias || b.messages - a.messages || byBytes(a.address, b.address)
  );
}
