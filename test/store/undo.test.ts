import { Home } from "../support/home.ts";
import { Random, seeds } from "../support/random.ts";

const FOLDERS = ["inbox", "work"];

function randomHome(random: Random, profile: string) {
  const home = new Home(undefined, { [profile]: "Path: Mail\n", "Mail/trash/": "" });
  if (random.chance(30)) home.write(profile, "Path: Mail\nPrevious-Sequence: pseq\n");
  for (const folder of FOLDERS) {
    const numbers = [1, ...random.some([2, 3, 4, 5, 6, 7, 8, 9], 60)];
    for (const number of numbers) {
      const date = `${random.between(1, 28)} Jul 2024 10:00 +0000`;
      home.write(`Mail/${folder}/${number}`, `Date: ${date}\nSubject: ${folder} ${number}\n`);
    }
    const cur = profile === ".mh_profile" ? "cur" : "c";
    const sequences = `${cur}: ${random.between(1, 9)}\ntodo: ${random.pick(numbers)}\n`;
    home.write(`Mail/${folder}/.mh_sequences`, sequences);
  }
  return home;
}

function randomCommand(random: Random) {
  const folder = () => `+${random.pick(FOLDERS)}`;
  const list = random.pick(["first", "last:2", "cur", "todo", "all", "2-5"]);
  const some = (...switches: string[]) => random.some(switches, 30);
  return random
    .pick([
      ["rmm", folder(), list],
      [
        "refile",
        "-src",
        folder(),
        list,
        folder(),
        ...some("-link", "-unlink", "-preserve", "-retainsequences"),
      ],
      ["folder", folder(), "-pack"],
      ["mark", folder(), list, "-sequence", "todo", ...some("-delete", "-zero", "-nopublic")],
    ])
    .join(" ");
}

/** Every file of the folders, and the private sequences. */
function state(home: Home) {
  const { "Mail/context": nmh = "", ".mmh/context": mmh = "", ...files } = home.snapshot();
  const kept = Object.entries(files).filter(
    ([name, text]) => name.startsWith("Mail/") && !name.includes(".mmh-journal") && text !== "",
  );
  return { ...Object.fromEntries(kept), private: (nmh + mmh).match(/^atr-.*/gm)?.sort() };
}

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
