/** What is measured. Commands are for the shell, and $WORD and $NAME are rare in the mail. */

export interface Row {
  label: string;
  command: string;
  /** What the other contenders run, by name. The ratio is to the first. */
  others: Record<string, string>;
  aim?: number;
  home?: string;
  isIndexed?: boolean;
  /** Untimed commands: before the first run, and before each. */
  prepare?: string;
  setUp?: string;
  /** A command whose output must agree too, for one that changes the store. */
  check?: string;
  /** Whether each line of output is a hit. */
  isSearch?: boolean;
  /** Whether to look for the size of +big at which nmh takes as long. */
  breaksEven?: boolean;
  runs?: number;
}

type Details = Partial<Row>;

function againstNmh(label: string, command: string, details: Details = {}): Row {
  return { label, command, ...details, others: { nmh: command, ...details.others } };
}

function startUp(label: string, command: string, details: Details): Row {
  return { label, command, others: { Node: "./empty.js", nmh: command }, runs: 41, ...details };
}

function changing(label: string, command: string): Row {
  const others = { unsynced: `eatmydata ${command}` };
  return againstNmh(label, command, { setUp: FRESH_COPY, check: WORK_DIGEST, others, aim: 1.2 });
}

function indexed(label: string, command: string, details: Details): Row {
  const usual = { isIndexed: true, isSearch: true, prepare: "mmh index", runs: 5 };
  return againstNmh(label, command, { ...usual, ...details });
}

const FRESH_COPY =
  "rm -rf work; mkdir -p work/to; cp -al pristine work/from; rm work/from/.mh_sequences; sync";
const WORK_DIGEST =
  "cd work; find . -name '[0-9]*' | sort | xargs grep -m1 -i ^message-id: | cksum";
const SEARCH = "pick +big -search $WORD";
const FROM = "pick +big -from $NAME";
const NOTMUCH = "notmuch search --output=files";

/** Changes the directory of +big, and leaves its messages as they were. */
function visit(bin = "", lib = ""): string {
  return `${lib}rcvstore +big < Mail/small/1 && ${bin}rmm +big last -unlink && sleep 0.1`;
}

export const ROWS: Row[] = [
  startUp("`folder`", "folder +small", { aim: 1.35 }),
  startUp("`folder`, no code cache", "folder +small", { setUp: "rm -f cache/mmh/code*", runs: 11 }),
  startUp("`mhpath last`", "mhpath +small last", { aim: 1.35 }),
  startUp("`mark`", "mark +small 2 -sequence todo", { aim: 1.35 }),
  startUp("`show`", "show +small 3", { aim: 1.6 }),
  startUp("`scan last:20`", "scan +big last:20", { aim: 1.6 }),

  // nmh would list the journal as a folder.
  againstNmh("`folders`", "folders", { home: "many", setUp: "rm -rf Mail/.mmh-journal", aim: 0.5 }),
  againstNmh("`folders`, cache cold", "folders", {
    home: "many",
    setUp: "rm -rf cache/mmh/[fs]* Mail/.mmh-journal",
  }),
  againstNmh("`flists`", "flists", { home: "many", aim: 0.5 }),
  againstNmh("`new`", "new", { home: "many", aim: 0.5 }),

  againstNmh("`scan`", "scan +big", {
    others: { mscan: "mscan < big.list" },
    aim: 0.5,
    breaksEven: true,
  }),
  againstNmh("`scan -threads`", "scan +big -threads", { others: { nmh: "scan +big" }, aim: 1 }),
  againstNmh("`scan -json`", "scan +big -json", { others: { nmh: "scan +big" }, aim: 1 }),
  againstNmh("`pick -from`", FROM, { isSearch: true, aim: 0.7, breaksEven: true }),
  againstNmh("`pick -search`", SEARCH, { isSearch: true, aim: 0.6, breaksEven: true }),
  againstNmh("`pick -words`", "pick +big -words $WORD", {
    isSearch: true,
    others: { nmh: SEARCH },
  }),

  changing("`sortm`", "sortm +./work/from"),
  changing("`refile all`", "refile -src +./work/from all +./work/to"),
  changing("`inc -file`", "inc +./work/to -file some.mbox"),
  againstNmh("`inc` of a huge mbox", "inc +./work/to -silent -file huge.mbox", {
    setUp: FRESH_COPY,
    runs: 1,
  }),
  againstNmh("`mhstore` of a huge part", "mhstore -file huge.eml -outfile huge.out -noverbose", {
    check: "cksum huge.out; rm huge.out",
    runs: 1,
  }),

  {
    label: "`mmh index`",
    command: "mmh index",
    // Its cost is not in waiting for the disk, and we do not wait for that either.
    others: { "notmuch new": "eatmydata notmuch new --quiet" },
    isIndexed: true,
    prepare: "mmh index --drop; rm -rf notmuch; mkdir notmuch",
    aim: 0.25,
    runs: 1,
  },
  indexed("`pick -search`, indexed", SEARCH, {
    others: { notmuch: `${NOTMUCH} $WORD` },
    aim: 0.1,
    breaksEven: true,
  }),
  indexed("`pick -from`, indexed", FROM, {
    others: { notmuch: `${NOTMUCH} from:$NAME` },
    aim: 0.1,
    breaksEven: true,
  }),
  indexed("`pick -words`, indexed", "pick +big -words $WORD", {
    others: { nmh: SEARCH, notmuch: `${NOTMUCH} $WORD` },
    aim: 0.1,
  }),
  indexed("`pick -search`, indexed, first after our `rmm`", SEARCH, {
    setUp: `${SEARCH}; ${visit()}`,
    runs: 3,
  }),
  indexed("`pick -search`, indexed, first after nmh's `rmm`", SEARCH, {
    setUp: visit("/usr/bin/mh/", "/usr/lib/mh/"),
    runs: 3,
  }),
];
