import { type Address, bareAddress, parseAddresses } from "../message/address.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { below, exists } from "../system/files.ts";
import { type Alias, readAliasFile } from "./alias-file.ts";

/** An optional `Blind List:`, then a name with no host. */
const LOCAL_MEMBER = /^([^:@!]*:\s*)?([^:@!]+)$/;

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
    return this.all.map((alias, position) => this.expanded(alias, position));
  }

  /** The first alias from `start` on that `name` matches, with its members expanded. */
  find(name: string, start = 0): Alias | undefined {
    const wanted = name.toLowerCase();
    const exact = this.positionsByName.get(wanted)?.find((position) => position >= start);
    const wild = this.wildcards.find((w) => w.position >= start && wanted.startsWith(w.prefix));
    const position = Math.min(exact ?? Infinity, wild?.position ?? Infinity);
    const alias = this.all[position];
    return alias && this.expanded(alias, position);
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

  private expanded(alias: Alias, position: number): Alias {
    const members = alias.members.flatMap((member) => {
      const [, listName = "", name] = LOCAL_MEMBER.exec(member) ?? [];
      const found = name === undefined ? undefined : this.find(name, position + 1);
      return found?.members.map((text, index) => (index === 0 ? listName + text : text)) ?? member;
    });
    return { ...alias, members };
  }
}
