import { Home } from "../support/home.ts";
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

test.each([
  ["alike", () => "", ""],
  ["unlike", (number: number) => "x".repeat(number % 3), "mmh: unable to undo"],
])(
  "a mark on many messages of %s sizes is undone, or refused, in a packed copy",
  async (_, body, refusal) => {
    const home = new Home(undefined, { ".mh_profile": "Path: Mail\n", "Mail/inbox/1": "" });
    for (let number = 100; number < 400; number++)
      home.write(`Mail/inbox/${2 * number}`, `Subject: ${number}\n\n${body(number)}`);
    await home.output("mark 1 -sequence x");
    await home.output("mark 200-798 -sequence x");
    await home.output("folder -pack; mmh undo --skip; cp -r Mail copy; rm -r Mail; mv copy Mail");
    expect((await home.run("mmh undo")).stderr.slice(0, 19)).toBe(refusal);
    expect(await home.output("mark -list")).toBe(refusal ? "x: 1-301\n" : "x: 1\n");
  },
);
