/** nmh and mmh differ in many small ways. Each way is a field here, so that no code asks which. */

export type DialectName = "nmh" | "mmh";

export type ReservedName = "first" | "prev" | "cur" | "next" | "last" | "all" | "new";

export interface Dialect {
  /** The key into tables of further differences, such as those in habits/. */
  readonly name: DialectName;
  /** The release that we stand in for. */
  readonly release: string;
  readonly siteDirectory: string;
  /** Profile entries that hold unless the user's profile has its own. Names are in lower case. */
  readonly defaults: Readonly<Record<string, string>>;
  readonly reservedNames: Readonly<Record<ReservedName, string>>;
  /** Whether `+./name` and `+../name` start from the working directory, not from the mail root. */
  readonly dotFoldersUseCwd: boolean;
  readonly warnsOfDuplicateEntries: boolean;
  /** The commands that take no default switches from the profile. */
  readonly ignoredEntries: readonly string[];
}

export const NMH: Dialect = {
  name: "nmh",
  release: "nmh-1.8",
  siteDirectory: "/etc/nmh",
  defaults: { context: "context", "mh-sequences": ".mh_sequences" },
  reservedNames: {
    first: "first",
    prev: "prev",
    cur: "cur",
    next: "next",
    last: "last",
    all: "all",
    new: "new",
  },
  dotFoldersUseCwd: true,
  warnsOfDuplicateEntries: true,
  ignoredEntries: ["post", "spost", "mhmail", "sendfiles"],
};

export const MMH: Dialect = {
  name: "mmh",
  release: "mmh-0.4",
  siteDirectory: "/etc/mmh",
  defaults: {
    ...NMH.defaults,
    "unseen-sequence": "u",
    "sequence-negation": "!",
    "draft-folder": "+drafts",
    "trash-folder": "+trash",
  },
  reservedNames: { first: "f", prev: "p", cur: "c", next: "n", last: "l", all: "a", new: "b" },
  dotFoldersUseCwd: false,
  warnsOfDuplicateEntries: false,
  ignoredEntries: ["sendfiles"],
};

export const DIALECTS = [NMH, MMH];

/** Makes the lookup for a table that has one row a dialect. */
export function perDialect<Row>(table: Record<DialectName, Row>): (dialect: Dialect) => Row {
  return (dialect) => table[dialect.name];
}

type Differences = Record<string, Record<DialectName, unknown>>;
type Habits<Table extends Differences> = { [Name in keyof Table]: Table[Name][DialectName] };

/** Makes the lookup for a table of differences, each of which has both dialects side by side. */
export function differences<const Table extends Differences>(
  table: Table,
): (dialect: Dialect) => Habits<Table> {
  const known: Partial<Record<DialectName, unknown>> = {};
  const column = (name: DialectName): unknown =>
    Object.fromEntries(Object.entries(table).map(([key, sides]) => [key, sides[name]]));
  return ({ name }) => (known[name] ??= column(name)) as Habits<Table>;
}
