/** What is measured. Each command is run by ours and by nmh, in the benchmark's home. */

export interface Row {
  command: string;
  /** What to call it, if not by its command. */
  label?: string;
  /** Shell commands that are run, untimed, before each run. */
  setUp?: string;
  /** A shell command whose output must agree too, for a command that changes the store. */
  check?: string;
  /** What nmh runs, where it has no such switch. The outputs are then not compared. */
  nmh?: string;
  mblaze?: string;
  /** Whether the figure that matters is the ratio to an empty Node script. */
  isStartUp?: boolean;
  /** Whether to run ours once more with syncing turned off, to tell its cost. */
  syncs?: boolean;
  runs?: number;
}

const FRESH_COPY =
  "rm -rf work; mkdir -p work/to; cp -al pristine work/from; rm work/from/.mh_sequences; sync";
const WORK_DIGEST =
  "cd work; find . -name '[0-9]*' | sort | xargs grep -m1 -i ^message-id: | cksum";
const CHANGING = { setUp: FRESH_COPY, check: WORK_DIGEST, syncs: true, runs: 5 };

export const ROWS: Row[] = [
  { command: "folder +small", isStartUp: true },
  {
    command: "folder +small",
    label: "folder, no code cache",
    setUp: "rm -f .cache/mmh/code",
    isStartUp: true,
  },
  { command: "mhpath +small last", isStartUp: true },
  { command: "mark +small 2 -sequence todo", isStartUp: true },
  { command: "show +small 3", isStartUp: true },
  { command: "scan +big last:20", isStartUp: true },
  // nmh would list the journal as a folder.
  { command: "folders", setUp: "rm -rf Mail/.mmh-journal" },
  {
    command: "folders",
    label: "folders, cache cold",
    setUp: "rm -rf .cache/mmh/[fs]* Mail/.mmh-journal",
  },
  { command: "flists" },
  { command: "new" },
  { command: "scan +big", mblaze: "mscan < big.list" },
  { command: "scan +big -threads", nmh: "scan +big" },
  { command: "scan +big -json", nmh: "scan +big" },
  { command: "pick +big -from sender1@" },
  { command: "pick +big -search kernel" },
  { command: "sortm +./work/from", label: "sortm", ...CHANGING },
  { command: "refile -src +./work/from all +./work/to", label: "refile all", ...CHANGING },
  { command: "inc +./work/to -file some.mbox", label: "inc -file", ...CHANGING },
  {
    command: "inc +./work/to -silent -file huge.mbox",
    label: "inc, huge mbox",
    setUp: FRESH_COPY,
    runs: 1,
  },
  {
    command: "mhstore -file huge.eml -outfile huge.out -noverbose",
    label: "mhstore, huge part",
    check: "cksum huge.out; rm huge.out",
    runs: 1,
  },
];
