// Fails each operation at its first, second, ... Nth file-system call, in each way.
import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import type { Home } from "../support/home.ts";
import { asLaterProcess, type Fault, FAULTS, withFault } from "./faults.ts";
import { OPERATIONS, preparedHome } from "./operations.ts";
import { breaches, stateOf } from "./promise.ts";

const NEXT_COMMAND = "folders -recurse";

describe.each(OPERATIONS)("$command", (operation) => {
  test.each(FAULTS)(
    "keeps the promise at every %s",
    async (fault) => {
      const reference = await preparedHome(operation);
      const before = stateOf(reference);
      await reference.output(operation.command);
      const after = stateOf(reference);
      expect(after).not.toEqual(before);

      const problems = [];
      let tried = 0;
      for (let at = 1; ; at++) {
        const home = await preparedHome(operation);
        const { isSuccess, hasStruck, calls } = await runFailing(
          home,
          operation.command,
          at,
          fault,
        );
        if (!hasStruck) break;
        tried += 1 + (fault === "crash" ? await crashEachRecovery(home) : 0);
        await asLaterProcess(() => home.output(NEXT_COMMAND));

        const isPassedOver =
          operation.readsAll && fault === "EACCES" && /(^|\/)\d+$/.test(calls[at - 1].path);
        if (isPassedOver) continue;
        const outcome = { ...operation, isSuccess: isSuccess && fault !== "crash" };
        const found = breaches(stateOf(home), { before, after }, outcome);
        problems.push(
          ...found.map((problem) => `${problem}, after ${JSON.stringify(calls[at - 1])}`),
        );
        home.remove();
      }
      if (process.env.REPORT)
        appendFileSync(process.env.REPORT, `${tried} ${fault} ${operation.command}\n`);
      expect(tried).toBeGreaterThan(10);
      expect(problems).toEqual([]);
    },
    600_000,
  );
});

async function runFailing(home: Home, command: string, at: number, fault: Fault) {
  let outcome;
  const { status, stderr } = await home.run(
    command,
    async (run) => (outcome = await withFault(at, fault, run)).result,
  );
  return { isSuccess: status === 0 && stderr === "", ...outcome };
}

/** Crashes the recovery at its first call, then at its second, until it gets through. */
async function crashEachRecovery(home: Home) {
  let crashes = 0;
  while (existsSync(join(home.path, "Mail/.mmh-journal/pending"))) {
    await asLaterProcess(() => runFailing(home, "mhpath +inbox first", ++crashes, "crash"));
    expect(crashes).toBeLessThan(500);
  }
  return crashes;
}
