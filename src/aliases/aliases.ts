import { type Address, bareAddress, parseAddresses } from "../message/address.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { below, exists } from "../system/files.ts";
import { type Alias, readAliasFile } from "./alias-file.ts";

/** An optional `Blind List:`, then a name with no host. */
const LOCAL_MEMBER = /^([^:@!]*:\s*)?([^:@!]+)$/;
/** A few aliases that each name the next twice would otherwise fill the memory. */
const MOST_MEMBERS = 1_000_000;

/** Reads `files`, and then the site's unless told not to. */
export function readAliases(mh: Mh, files: readonly string[], { site = true } = {}): Aliases {
  const siteFiles = sendingHabits(mh.dialect)
    .siteAliases.map((name) => below(mh.siteDirectory, name))
    .filter((path) => site && exists(path));
  return new Aliases([...files, ...siteFiles].flatMap((name) => readAliasFile(mh, name)));
}

export function profileAliasFiles(mh: Mh): string[] {
  return mh.profile.words("Aliasfile");
}

/** An alias can refer only to those that follow it, so expansion always ends. */
export class Aliases {
  private readonly positionsByName = new Map<string, number[]>();
  private readonly wildcards: { prefix: string; position: number }[] = [];
  private readonly expansions = new Map<number, string[]>();

  constructor(private readonly all: readonly Alias[]) {
    for (const [position, alias] of all.entries()) {
      const name = alias.name.toLowerCase();
      const star = name.indexOf("*");
      if (star >= 0) this.wildcards.push({ prefix: name.slice(0, star), position });
      else this.positionsByName.set(name, [...(this.positionsByName.get(name) ?? []), position]);
    }
  }

  /** Every alias, with its members expanded. */
  list(): Alias[] {
    return this.all.map((alias, position) => ({ ...alias, members: this.membersAt(position) }));
  }

  /** The first alias that `name` matches, with its members expanded. */
  find(name: string): Alias | undefined {
    const position = this.positionOf(name, 0);
    const alias = this.all[position];
    return alias && { ...alias, members: this.membersAt(position) };
  }

  /** What `name` stands for, which is itself if it is no alias. */
  expand(name: string): string[] {
    return this.find(name)?.members ?? [name];
  }

  /** The names of the aliases that lead to `address`. */
  leadingTo(address: Address): string[] {
    const wanted = bareAddress(address).toLowerCase();
    const isWanted = (member: Address): boolean => bareAddress(member).toLowerCase() === wanted;
    return this.list()
      .filter(({ members }) => parseAddresses(members.join(",")).some(isWanted))
      .map(({ name }) => name);
  }

  /** Infinity if no alias from `start` on matches. */
  private positionOf(name: string, start: number): number {
    const wanted = name.toLowerCase();
    const exact = this.positionsByName.get(wanted)?.find((position) => position >= start);
    const wild = this.wildcards.find((w) => w.position >= start && wanted.startsWith(w.prefix));
    return Math.min(exact ?? Infinity, wild?.position ?? Infinity);
  }

  private referencesAt(position: number): { text: string; listName: string; target: number }[] {
    return (this.all[position]?.members ?? []).map((text) => {
      const [, listName = "", name] = LOCAL_MEMBER.exec(text) ?? [];
      const target = name === undefined ? Infinity : this.positionOf(name, position + 1);
      return { text, listName, target };
    });
  }

  /** Expands what an alias reaches from the last to the first, so that a long chain needs no stack. */
  private membersAt(start: number): string[] {
    const { expansions } = this;
    const reached = new Set(expansions.has(start) ? [] : [start]);
    for (const position of reached) {
      for (const { target } of this.referencesAt(position)) {
        if (target < Infinity && !expansions.has(target)) reached.add(target);
      }
    }
    for (const position of [...reached].sort((a, b) => b - a)) {
      const members = this.referencesAt(position).flatMap(
        ({ text, listName, target }) =>
          expansions.get(target)?.map((member, index) => (index ? member : listName + member)) ??
          text,
      );
      if (members.length > MOST_MEMBERS) {
        fail(
          `alias ${this.all[position]?.name ?? ""} has more members than the limit of ${MOST_MEMBERS}`,
        );
      }
      expansions.set(position, members);
    }
    return expansions.get(start) ?? [];
  }
}
