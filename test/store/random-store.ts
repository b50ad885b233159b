/** Random stores and commands, for testing undo. */
import { message } from "../reliability/operations.ts";
import { stateOf, subjectOf } from "../reliability/promise.ts";
import { Home } from "../support/home.ts";
import { Random, seeds } from "../support/random.ts";

const FOLDERS = ["inbox", "work"];

export function randomHome(random: Random, profile: string) {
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

export function randomCommand(random: Random) {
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
export function state(home: Home) {
  const { "Mail/context": nmh = "", ".mmh/context": mmh = "", ...files } = home.snapshot();
  const kept = Object.entries(files).filter(
    ([name, text]) => name.startsWith("Mail/") && !name.includes(".mmh-journal") && text !== "",
  );
  return { ...Object.fromEntries(kept), private: (nmh + mmh).match(/^atr-.*/gm)?.sort() };
}

/** Which messages each folder and sequence has, whatever their numbers. Any sortm may alter cur and pseq. */
function contents(home: Home) {
  const { messages, marks } = stateOf(home);
  const filed = Object.entries(messages)
    .map(([path, text]) => `${path.replace(/\d+$/, "")} ${subjectOf(text)}`)
    .filter((entry) => !entry.includes("letter"));
  const kept = Object.entries(marks).filter(([name]) => !/ (cur|pseq)$/.test(name));
  return { filed: filed.sort(), marks: Object.fromEntries(kept) };
}

/** Undoes random commands, with some of `disturbances`, which are not in the history, before each. */
export async function expectUndoDespite(disturbances: string[]) {
  let [undone, refused] = [0, 0];
  for (const seed of seeds(20)) {
    const random = new Random(seed);
    const home = randomHome(random, ".mh_profile");
    home.write("Mail/context", "");
    const history = [];
    for (let step = 0; step < 4; step++) {
      const [before, command] = [contents(home), randomCommand(random)];
      if ((await home.run(command)).status === 0) history.push({ seed, command, ...before });
    }
    for (const expected of history.reverse()) {
      home.write("letter", message(`letter ${undone}`));
      for (const disturbance of random.some(disturbances, 20)) await home.output(disturbance);
      const present = state(home);
      const { status, stderr } = await home.run("mmh undo");
      if (status !== 0) {
        // Two links to one message, once renumbered, cannot be told apart.
        expect(stderr).toMatch(/^mmh: unable to undo .* has (changed|gone)\n$/);
        expect(state(home)).toEqual(present);
        refused++;
        break;
      }
      expect({ seed, command: expected.command, ...contents(home) }).toEqual(expected);
      undone++;
    }
  }
  expect(refused).toBeLessThan(undone / 10);
}
