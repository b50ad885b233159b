// Runs random commands through a real MH and through ours, on equal stores.
import { appendFileSync } from "node:fs";
import * as dialects from "../../src/profile/dialect.ts";
import { Home, type Program, SOURCE } from "../support/home.ts";
import { Random, seeds } from "../support/random.ts";
import { ignoringMmhManners, MMH, NMH } from "./programs.ts";
import { randomCommand, randomStore } from "./random-session.ts";

const COMMANDS_PER_SESSION = 40;

describe.each([
  ["nmh", dialects.NMH, NMH],
  ["mmh", dialects.MMH, MMH],
])("random sessions agree with %s", (name, dialect, peer) => {
  test("on at least 99 of 100 commands", async () => {
    const differences = [];
    const tried = seeds(25);
    for (const seed of tried) differences.push(...(await session(seed, dialect, peer)));

    const commands = tried.length * COMMANDS_PER_SESSION;
    const report = [`${name}: ${differences.length} of ${commands} differ`, ...differences].join(
      "\n",
    );
    if (process.env.REPORT) appendFileSync(process.env.REPORT, `${report}\n`);
    expect(differences.length > commands / 100 ? report : "").toBe("");
  }, 3_600_000);
});

async function session(seed: number, dialect: dialects.Dialect, peer: Program) {
  const random = new Random(seed);
  const files = randomStore(random, dialect);
  const theirs = new Home(peer, files);
  let ours = new Home(SOURCE, files);
  const differences = [];

  for (let step = 0; step < COMMANDS_PER_SESSION; step++) {
    const command = randomCommand(random, dialect);
    const expected = await outcome(theirs, command, dialect);
    const actual = await outcome(ours, command, dialect);
    const keys = Object.keys({ ...expected, ...actual }).filter((k) => expected[k] !== actual[k]);
    if (keys.length === 0) continue;

    const lines = keys
      .slice(0, 4)
      .map((key) => `  ${key}: ${JSON.stringify([expected[key], actual[key]])}`);
    differences.push([`seed ${seed}: ${command}`, ...lines].join("\n"));
    ours = copyOf(theirs);
  }
  return differences;
}

async function outcome(home: Home, command: string, dialect: dialects.Dialect) {
  const result = await home.run(command);
  const files = Object.entries(home.snapshot()).filter((file) => !isListedDifference(...file));
  return {
    ...(dialect.name === "mmh" ? ignoringMmhManners(result) : result),
    ...Object.fromEntries(files.map(([name, text]) => [name, canonical(name, text)])),
  };
}

/** Our journal, the older backups that we keep, and the sequence file that we leave empty. */
function isListedDifference(name: string, text: string) {
  return (
    /\.mmh-journal|^\.cache|\/,\d+\.\d+$/.test(name) || (name.endsWith("_sequences") && text === "")
  );
}

/** The order of the context's entries means nothing. */
function canonical(name: string, text: string) {
  return name.endsWith("context") ? text.split("\n").sort().join("\n") : text;
}

function copyOf(home: Home) {
  const copy = new Home(SOURCE);
  for (const [name, text] of Object.entries(home.snapshot())) {
    copy.write(name, text.replaceAll("$HOME", copy.path));
  }
  return copy;
}
