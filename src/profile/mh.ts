import { below, exists } from "../system/files.ts";
import { homeDirectory, type Host } from "../system/host.ts";
import type { Redirection } from "../system/programs.ts";
import { Context } from "./context.ts";
import type { Dialect } from "./dialect.ts";
import type { ProfileLocation } from "./location.ts";
import type { Profile } from "./profile.ts";

/** One command's view of the user's MH: its process, settings and means to run other commands. */
export interface Mh extends Host, Invoker {
  readonly home: string;
  readonly dialect: Dialect;
  readonly profile: Profile;
  readonly context: Context;
  /** The directory that holds the folders: the profile's Path. */
  readonly root: string;
  /** The directory that holds the user's forms, filters and aliases. */
  readonly directory: string;
  /** The directory that holds the site's. */
  readonly siteDirectory: string;
  /** Under `-decrypt`, gives the message with this number as it is to be listed or searched. */
  readonly inClear?: (source: Bytes, number: number) => Bytes;
}

/** The message layer's Source. */
interface Bytes {
  readonly size: number;
  read(start: number, length: number): Buffer;
}

/** What the dispatcher lends to a command. */
export interface Invoker {
  /** The name by which the command was called. */
  readonly name: string;
  /** Prints `name: message` on standard error, and goes on. */
  readonly warn: (message: string) => void;
  readonly hasCommand: (name: string) => boolean;
  /** Runs one of our commands in this process, and gives its status. See also procs.ts. */
  readonly run: (name: string, args: readonly string[], to?: Redirection) => Promise<number>;
}

export function createMh(
  host: Host,
  invoker: Invoker,
  location: ProfileLocation,
  profile: Profile,
): Mh {
  const home = homeDirectory(host);
  const root = below(home, profile.get("Path") ?? "").replace(/(?<=.)\/+$/, "");
  const directory = location.directory ?? root;
  const contextName = host.env[location.contextVariable] || profile.get("context") || "context";
  const context = new Context(
    below(directory, contextName),
    host,
    profile.dataLocking,
    invoker.warn,
  );
  const locale = profile.get("locale");
  // A command that we run may start in another directory.
  const isRelative = location.variable === "MH" && host.env.MH !== location.path;
  const env = isRelative ? { ...host.env, MH: location.path } : host.env;
  return {
    ...host,
    ...invoker,
    env: locale ? { ...env, LC_ALL: locale } : env,
    home,
    dialect: location.dialect,
    profile,
    context,
    root,
    directory,
    siteDirectory: host.env.MMH_ETCDIR || location.dialect.siteDirectory,
    run: (name, args, to) =>
      sharingContext(context, () =>
        invoker.run(name, args, isRelative ? { ...to, env: { MH: env.MH, ...to?.env } } : to),
      ),
  };
}

/** Lets another command see our changes to the context, and us see its own. */
export function sharingContext<T>(context: Context, runOther: () => T): T {
  context.save();
  context.refresh();
  return runOther();
}

/** Finds a form, filter or alias file: by its path, among the user's, or among the site's. */
export function findMhFile(mh: Mh, name: string): string | undefined {
  return placesFor(mh, name).find(exists);
}

function placesFor(mh: Mh, name: string): string[] {
  if (/^\.{0,2}\//.test(name)) return [below(mh.cwd, name)];
  if (name.startsWith("~/")) return [below(mh.home, name.slice("~/".length))];
  // A style is the user's choice, so its forms come before those that nmh has left at the site.
  const isStyled = mh.profile.styleForm(name) !== name;
  return [mh.directory, ...(isStyled ? [] : [mh.siteDirectory])].map((place) => below(place, name));
}

const warnings = new WeakMap<Mh, Set<string>>();

/** For what a command may meet again, as in a folder that it reads to choose and then to change. */
export function warnOnce(mh: Mh, message: string): void {
  const given = warnings.get(mh) ?? new Set();
  if (!given.has(message)) mh.warn(message);
  warnings.set(mh, given.add(message));
}
