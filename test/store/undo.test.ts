import { Random, seeds } from "../support/random.ts";
import { expectUndoDespite, randomCommand, randomHome, state } from "./random-store.ts";

test.each([".mh_profile", ".mmh/profile"])(
  "with %s, each undo brings back the store as it was one command earlier",
  async (profile) => {
    for (const seed of seeds(25)) {
      const random = new Random(seed);
      const home = randomHome(random, profile);
      const history = [];
      for (let step = 0; step < 8; step++) {
        const [before, command] = [state(home), randomCommand(random)];
        if ((await home.run(command)).status === 0) history.push({ seed, command, ...before });
      }
      for (const expected of history.reverse()) {
        await home.output("mmh undo");
        expect({ seed, command: expected.command, ...state(home) }).toEqual(expected);
      }
      expect((await home.run("mmh undo")).stderr).toBe("mmh: there is nothing to undo\n");
    }
  },
);

test("after renumbering, new mail or a restore, undo puts each message and mark back", () =>
  expectUndoDespite([
    "folder +inbox -pack -fast; mmh undo --skip",
    "if sortm +work 2> /dev/null; then mmh undo --skip; fi",
    "rcvstore +inbox < letter",
    "cp -r Mail copy && rm -r Mail && mv copy Mail",
    "tar cf all.tar Mail && rm -r Mail && tar xf all.tar",
  ]));
