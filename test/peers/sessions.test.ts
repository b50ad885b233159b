// Runs random commands through a real MH and through ours, on equal stores.
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as dialects from "../../src/profile/dialect.ts";
import { Home, type Program, SOURCE } from "../support/home.ts";
import { Random, seeds } from "../support/random.ts";
import { keepsStaleMarks, listedDifference, type State, type Step } from "./listed-differences.ts";
import { ignoringMmhManners, MMH, NMH } from "./programs.ts";
import { randomCommand, randomStore } from "./random-session.ts";

const SESSIONS = 25;
const COMMANDS_PER_SESSION = 40;
const MOST_KEYS_SHOWN = 4;
const MMH_CONTEXT = ".mmh/context";
const AN_HOUR = 3_600_000;

test.each([
  ["nmh", dialects.NMH, NMH],
  ["mmh", dialects.MMH, MMH],
])(
  "random sessions differ from %s only as listed",
  async (name, dialect, peer) => {
    const counts: Record<string, number> = {};
    const unlisted = [];
    for (const seed of seeds(SESSIONS)) {
      for await (const step of session(seed, dialect, peer)) {
        const keys = differingKeys(step);
        const names = keys.map((key) => listedDifference(step, key) ?? "unlisted");
        for (const each of new Set(["commands", ...names])) counts[each] = (counts[each] ?? 0) + 1;
        const strange = keys.filter((_, index) => names[index] === "unlisted");
        if (strange.length > 0) unlisted.push(describeStep(seed, step, strange));
      }
    }
    const report = [name, JSON.stringify(counts, undefined, 2), ...unlisted, ""];
    if (process.env.REPORT) appendFileSync(process.env.REPORT, report.join("\n"));
    expect(unlisted.join("\n")).toBe("");
  },
  AN_HOUR,
);

async function* session(seed: number, dialect: dialects.Dialect, peer: Program) {
  const random = new Random(seed);
  const files = randomStore(random, dialect);
  const theirHome = new Home(peer, files);
  const ourHome = new Home(SOURCE, files);
  let before = theirHome.snapshot();

  for (let count = 0; count < COMMANDS_PER_SESSION; count++) {
    const command = randomCommand(random, dialect);
    const theirs = await stateAfter(theirHome, command, dialect);
    const ours = await stateAfter(ourHome, command, dialect);
    const step: Step = { dialect, command, before, theirs, ours };
    yield step;
    // Here it is the peer that must follow us, or its next messages would get the stale marks.
    if (keepsStaleMarks(step, MMH_CONTEXT)) {
      theirs[MMH_CONTEXT] = ours[MMH_CONTEXT];
      theirHome.write(MMH_CONTEXT, ours[MMH_CONTEXT].replaceAll("$HOME", theirHome.path));
    }
    bringInLine(ourHome, step);
    before = theirs;
  }
  theirHome.remove();
  ourHome.remove();
}

async function stateAfter(home: Home, command: string, dialect: dialects.Dialect): Promise<State> {
  const result = await home.run(command);
  const { stdout, stderr, status } = dialect.name === "mmh" ? ignoringMmhManners(result) : result;
  return { stdout, stderr, status: String(status), ...home.snapshot() };
}

function differingKeys({ theirs, ours }: Step) {
  return Object.keys({ ...theirs, ...ours }).filter((key) => theirs[key] !== ours[key]);
}

/** Gives our home the peer's files, so that no difference is carried into the next command. */
function bringInLine(home: Home, step: Step) {
  const names = differingKeys(step).filter((key) => /^(Mail|\.mmh)\/(?!\.mmh-journal)/.test(key));
  for (const name of names) rmSync(join(home.path, name), { recursive: true, force: true });
  for (const name of names.filter((name) => name in step.theirs)) {
    home.write(name, step.theirs[name].replaceAll("$HOME", home.path));
  }
}

function describeStep(seed: number, { command, theirs, ours }: Step, keys: string[]) {
  const lines = keys
    .slice(0, MOST_KEYS_SHOWN)
    .map((key) => `  ${key}: ${JSON.stringify([theirs[key], ours[key]])}`);
  return [`seed ${seed}: ${command}`, ...lines].join("\n");
}
