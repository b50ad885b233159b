// Other programs, and the user, act between our crash and our recovery.
import { BUNDLE, type Home } from "../support/home.ts";
import { asLaterProcess, withFault } from "./faults.ts";
import { message, startingHome } from "./operations.ts";
import { stateOf, subjectOf } from "./promise.ts";

/** Crashes `command` just before its `count`th link. */
async function crashedHome(command: string, count: number) {
  // The first run also loads libraries, which makes calls of its own.
  await startingHome().run(command);
  let calls;
  await startingHome().run(
    command,
    async (run) => ({ calls } = await withFault(Infinity, "crash", run)).result,
  );
  const link = calls.filter(({ name }) => name === "link")[count - 1];
  const home = startingHome();
  await home.run(
    command,
    async (run) => (await withFault(calls.indexOf(link) + 1, "crash", run)).result,
  );
  expect(stateOf(home).temporary).toContain("Mail/.mmh-journal/pending");
  return home;
}

async function recovered(home: Home) {
  const { status } = await asLaterProcess(() => home.run("folders"));
  const state = stateOf(home);
  expect([status, state.temporary]).toEqual([0, []]);
  return { subjects: Object.values(state.messages).map(subjectOf).sort(), marks: state.marks };
}

const { messages, marks } = stateOf(startingHome(BUNDLE));
const SUBJECTS = Object.values(messages).map(subjectOf).sort();

test("a file put where a message was to go is not overwritten, and gets no marks", async () => {
  const home = await crashedHome("folder -pack", 3);
  home.write("Mail/inbox/3", message("intruder"));
  expect(await recovered(home)).toEqual({ subjects: ["intruder", ...SUBJECTS].sort(), marks });
});

test("a new message under the name of one that was to be moved stays where it is", async () => {
  const home = await crashedHome("refile 2 5 +other -unlink", 2);
  await home.output("mv Mail/inbox/5 Mail/inbox/50");
  home.write("Mail/inbox/5", message("intruder"));
  expect((await recovered(home)).subjects).toContain("five");
  expect(home.read("Mail/inbox/5")).toBe(message("intruder"));
});

test("a message edited in place keeps its marks", async () => {
  const home = await crashedHome("folder -pack", 2);
  await home.output("echo more >> Mail/inbox/9");
  expect(await recovered(home)).toEqual({ subjects: SUBJECTS, marks });
});

test("a mark made meanwhile survives", async () => {
  const home = await crashedHome("refile 2 5 +work", 2);
  await home.output("echo 'flagged: 9' >> Mail/inbox/.mh_sequences");
  expect((await recovered(home)).marks["Mail/inbox flagged"]).toEqual(["nine"]);
});

test("if the destination is removed, the messages stay where they were", async () => {
  const home = await crashedHome("refile 2 5 +other -unlink", 2);
  await home.output("rm -r Mail/other");
  expect(await recovered(home)).toEqual({ subjects: SUBJECTS, marks });
});

test("a store restored from a backup is recovered too", async () => {
  const home = await crashedHome("folder -pack", 3);
  await home.output("cp -a Mail copy && rm -r Mail && mv copy Mail");
  expect(await recovered(home)).toEqual({ subjects: SUBJECTS, marks });
  expect(await home.output("folder")).toBe("inbox+ has 4 messages  (1-4); cur=2.\n");
});

test("a journal from a later version stops changes, but not reading", async () => {
  const home = startingHome();
  home.write("Mail/.mmh-journal/pending", '{"version":3}\n');
  const stderr = expect.stringMatching(/pending was written by a later version of mmh\n$/);
  expect(await home.run("rmm 2")).toMatchObject({ status: 1, stderr });
  expect(await home.run("mhpath last")).toMatchObject({ stdout: "$HOME/Mail/inbox/9\n", stderr });
});
