/** Stops an operation before each step that alters the store, and lets something else happen then. */
import { execSync } from "node:child_process";
import type { Home } from "../support/home.ts";
import { asLaterProcess, type Call, withFault } from "./faults.ts";
import { message, type Operation, OPERATIONS, preparedHome } from "./operations.ts";
import { breaches, type State, stateOf, subjectOf } from "./promise.ts";

/** Messages that only their content tells apart. */
const ALIKE = Object.fromEntries(
  [2, 5, 7, 9, 10, 11].map((number, place) => [
    `Mail/inbox/${number}`,
    message(`like ${place}`, [2, 1, 4, 3, 6, 5][place]),
  ]),
);
export const MOVING: Operation[] = [
  ...OPERATIONS.filter(({ command }) => /^(folder|refile|rmm 2|sortm|burst|mmh)/.test(command)),
  { command: "sortm all", files: ALIKE },
  // New mail gets the number 5, and so leaves this text as it is.
  { command: "folder +inbox -pack", files: { "Mail/inbox/.mh_sequences": "unseen: 5\n" } },
];

async function callsOf(operation: Operation) {
  let calls: Call[];
  const home = await preparedHome(operation);
  await home.run(
    operation.command,
    async (run) => ({ calls } = await withFault(Infinity, "crash", run)).result,
  );
  return calls;
}

export function shell(home: Home, line: string) {
  return execSync(line, { cwd: home.path, env: home.env, timeout: 30_000, stdio: "pipe" });
}

/** `line` runs after a crash, or during a pause. If it `delivers`, that is the message "new". */
export async function problemsWhenDisturbed(
  operation: Operation,
  { line, isPause = false, delivers = false },
) {
  const reference = await preparedHome(operation);
  const before = stateOf(reference);
  await reference.output(operation.command);
  const after = stateOf(reference);

  const problems = [];
  const steps = isPause
    ? /^(link|unlink) .*\/\d+$/
    : /^(link|unlink|rename|write|ftruncate) .*Mail/;
  const stops = (await callsOf(operation)).filter(({ name, path }) =>
    steps.test(`${name} ${path}`),
  );
  for (let stop = 1; stop <= stops.length; stop++) {
    const home = await preparedHome(operation);
    home.write("new", message("new"));
    const disturb = () => void shell(home, line);
    let seen = 0;
    const isStop = ({ name, path }: Call) => steps.test(`${name} ${path}`) && ++seen === stop;
    await home.run(
      operation.command,
      async (run) => (await withFault(isStop, isPause ? disturb : "crash", run)).result,
    );
    if (!isPause) disturb();
    await asLaterProcess(() => home.output("folders -recurse"));

    const state = stateOf(home);
    const found = delivers ? withoutNewMail(state) : [];
    // New mail may take a number, so the old messages are compared whatever theirs are.
    const [now, ...ends] = [state, before, after].map((each) =>
      delivers ? unnumbered(each) : each,
    );
    found.push(...breaches(now, { before: ends[0], after: ends[1] }, { isSuccess: isPause }));
    problems.push(...found.map((problem) => `${problem}, at ${JSON.stringify(stops[stop - 1])}`));
    home.remove();
  }
  expect(stops.length).toBeGreaterThan(3);
  return problems;
}

/** Takes the new message out of `state`, and says what is wrong with it. */
function withoutNewMail({ messages, marks }: State) {
  const paths = Object.keys(messages).filter((path) => subjectOf(messages[path]) === "new");
  for (const path of paths) delete messages[path];
  const unseen = marks["Mail/inbox unseen"] ?? [];
  marks["Mail/inbox unseen"] = unseen.filter((subject) => subject !== "new");
  // cur may be left on a number that has no message, for new mail to take.
  if (marks["Mail/inbox cur"]?.includes("new")) delete marks["Mail/inbox cur"];
  return paths.length === 1 && unseen.includes("new") ? [] : ["the new message is not unseen"];
}

function unnumbered({ messages, ...rest }: State): State {
  const entries = Object.entries(messages).map(
    ([path, text]) => `${path.replace(/\d+$/, "")}\n${text}`,
  );
  return { ...rest, messages: Object.fromEntries(entries.sort().entries()) };
}
