// The real nmh writes to the store while an operation of ours is interrupted, paused or yet to be undone.
import { MOVING, problemsWhenDisturbed, shell } from "../reliability/disturbed.ts";
import { withFault } from "../reliability/faults.ts";
import { startingHome } from "../reliability/operations.ts";
import { stateOf } from "../reliability/promise.ts";
import { expectUndoDespite } from "../store/random-store.ts";

const line = "/usr/lib/mh/rcvstore +inbox < new";

test.each(MOVING)("nmh delivers after $command is killed", async (operation) => {
  expect(await problemsWhenDisturbed(operation, { line, delivers: true })).toEqual([]);
});

test.each(MOVING.filter(({ command }) => !/^(refile|rmm)/.test(command)))(
  "nmh delivers while $command is paused",
  async (operation) => {
    const how = { line, delivers: true, isPause: true };
    expect(await problemsWhenDisturbed(operation, how)).toEqual([]);
  },
);

test.each(["killed", "paused"])(
  "nmh's marks follow messages that a %s pack has yet to move",
  async (how) => {
    const home = startingHome();
    const mark = () =>
      void shell(
        home,
        "/usr/bin/mh/mark 9 -sequence flagged && /usr/bin/mh/mark 9 -sequence todo -delete && sleep 0.2",
      );
    const isSecondMove = ({ name, path }) => name === "link" && path.endsWith("/5");
    const fault = how === "killed" ? "crash" : mark;
    await home.run(
      "folder -pack",
      async (run) => (await withFault(isSecondMove, fault, run)).result,
    );
    if (how === "killed") mark();
    await home.output("folders");
    expect(stateOf(home).marks).toMatchObject({
      "Mail/inbox flagged": ["nine"],
      "Mail/inbox todo": ["two"],
      "Mail/inbox mine": ["five", "nine"],
    });
  },
);

test("after nmh has renumbered or delivered, undo puts each message and mark back", () =>
  expectUndoDespite([
    "/usr/bin/mh/folder +inbox -pack -fast",
    "/usr/bin/mh/folder +work -pack -fast",
    "/usr/bin/mh/sortm +work 2> /dev/null; true",
    "/usr/lib/mh/rcvstore +inbox < letter",
    "cp -r Mail copy && rm -r Mail && mv copy Mail",
  ]));
