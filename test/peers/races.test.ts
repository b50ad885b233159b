// Many processes at once, ours and others', on one store.
import { message } from "../reliability/operations.ts";
import { stateOf, subjectOf } from "../reliability/promise.ts";
import { BUNDLE, Home } from "../support/home.ts";

/** nmh, held up between opening a file and locking it. A writer that renames loses its updates. */
const SLOW = "strace -o /dev/null -e trace=fcntl -e inject=fcntl:delay_enter=20000";
const NMH = { mark: "/usr/bin/mh/mark", inc: "/usr/bin/mh/inc", rcvstore: "/usr/lib/mh/rcvstore" };

const range = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const named = (prefix: string, count: number) => range(count).map((number) => `${prefix}${number}`);

/** An inbox of messages old1, old2, ..., numbered `step` apart. */
function homeWith(count: number, step = 1) {
  const home = new Home(BUNDLE, {
    ".mh_profile": "Path: Mail\nUnseen-Sequence: unseen\n",
    "Mail/context": "Current-Folder: inbox\n",
    "Mail/inbox/.mh_sequences": `todo: ${step}\n`,
    "Mail/work/": "",
  });
  for (const number of range(count))
    home.write(`Mail/inbox/${number * step}`, message(`old${number}`));
  return home;
}

/** Runs the loops side by side, each `count` times with $n counting. None may fail. */
async function race(home: Home, count: number, ...bodies: string[]) {
  const loops = bodies.map(
    (body) => `for n in $(seq ${count}); do ${body} || echo failed >&2; done &`,
  );
  await home.output(`${loops.join(" ")} wait`);
  const state = stateOf(home);
  expect(state.temporary).toEqual([]);
  return { ...state, subjects: Object.values(state.messages).map(subjectOf).sort() };
}

const delivering = (prefix: string, program: string) =>
  `printf 'Subject: ${prefix}%s\\n\\n' $n | ${program}`;

test.each(["fcntl", "dot"])(
  "our own processes lose no mark and no message, with %s locks",
  async (method) => {
    const home = homeWith(20);
    await home.output(`echo 'datalocking: ${method}' >> .mh_profile`);
    const { subjects, marks } = await race(
      home,
      20,
      "mark $n -sequence a",
      "mark $n -sequence b -nopublic",
      "mark $n -sequence c -nopublic",
      delivering("x", "rcvstore"),
      delivering("y", "rcvstore"),
    );
    const delivered = [...named("x", 20), ...named("y", 20)].sort();
    expect(subjects).toEqual([...named("old", 20), ...delivered].sort());
    expect(marks["Mail/inbox unseen"]).toEqual(delivered);
    for (const name of "abc") expect(marks[`Mail/inbox ${name}`]).toEqual(named("old", 20).sort());
  },
);

test("refiling, packing and sorting at once keep each mark on its message", async () => {
  const home = homeWith(40, 3);
  await home.output("mark -sequence todo -zero all");
  const { subjects, marks } = await race(
    home,
    15,
    "refile -src +inbox todo:1 +work -retainsequences",
    "folder +inbox -pack",
    "sortm +inbox -textfield subject",
  );
  expect(subjects).toEqual(named("old", 40).sort());
  expect([...marks["Mail/inbox todo"], ...marks["Mail/work todo"]].sort()).toEqual(subjects);
});

test("a slow nmh beside us loses no update, and neither do we", async () => {
  const { subjects, marks } = await race(
    homeWith(30),
    30,
    "mark $n -sequence ours",
    `${SLOW} ${NMH.mark} $n -sequence theirs`,
    delivering("x", "rcvstore"),
    delivering("y", `${SLOW} ${NMH.rcvstore} -nounseen`),
  );
  expect(subjects).toEqual([...named("old", 30), ...named("x", 30), ...named("y", 30)].sort());
  expect(marks["Mail/inbox ours"]).toEqual(named("old", 30).sort());
  expect(marks["Mail/inbox theirs"]).toEqual(named("old", 30).sort());
});

test("mail delivered during a pack is kept, with its marks", async () => {
  const calls = "?link,linkat,?rename,?renameat,renameat2";
  const slowly = `strace -o /dev/null -e trace=${calls} -e inject=${calls}:delay_enter=20000`;
  // MH delivers above the last message. This takes the lowest free number: the pack's next target.
  const intoGap = `{ ${delivering("z", "cat > new")}; m=1
    for wait in $(seq 1000); do [ -e Mail/inbox/1 ] && break; sleep 0.01; done
    while [ -e Mail/inbox/$m ] || ! ln new Mail/inbox/$m 2> /dev/null; do m=$((m + 1)); done
    rm new; }`;
  const { subjects, marks } = await race(
    homeWith(60, 2),
    10,
    `${slowly} folder +inbox -pack`,
    delivering("x", "rcvstore"),
    delivering("y", `${NMH.rcvstore} -nounseen`),
    intoGap,
  );
  const delivered = ["x", "y", "z"].flatMap((prefix) => named(prefix, 10));
  expect(subjects).toEqual([...named("old", 60), ...delivered].sort());
  // What takes the place of an unseen message may count as unseen itself.
  marks["Mail/inbox unseen"] = marks["Mail/inbox unseen"].filter((name) => !name.startsWith("z"));
  expect(marks).toEqual({
    "Mail/inbox todo": ["old1"],
    "Mail/inbox unseen": named("x", 10).sort(),
  });
});

test("a spool that is written to while we and nmh empty it loses and doubles nothing", async () => {
  const home = homeWith(1);
  home.write("spool", "");
  home.write(
    "deliver.py",
    `import fcntl, sys, time
with open("spool", "a") as spool:
    fcntl.lockf(spool, fcntl.LOCK_EX)
    spool.write("From a@example.org Mon Jul  1 10:00:00 2024\\nSubj"); spool.flush()
    time.sleep(0.03)
    spool.write("ect: x%s\\n\\ntext\\n\\n" % sys.argv[1])`,
  );
  const ignoringNoMail = (command: string) => `{ ${command} > /dev/null 2>&1; true; }`;
  await race(
    home,
    30,
    "python3 deliver.py $n",
    ignoringNoMail("inc"),
    ignoringNoMail(`${SLOW} ${NMH.inc} +work`),
  );
  const { subjects } = await race(home, 1, ignoringNoMail("inc"));
  expect(subjects).toEqual(["old1", ...named("x", 30)].sort());
});
