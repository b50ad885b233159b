// The promise again, through the bundle, under faults that the kernel delivers.
import { type Operation, OPERATIONS, preparedHome } from "../reliability/operations.ts";
import { breaches, stateOf } from "../reliability/promise.ts";
import { BUNDLE, type Home, type Result } from "../support/home.ts";

/** Disturbs the operation in way 1, 2, ... until it gets through, and checks the store each time. */
async function sweep(operation: Operation, disturb: (home: Home, step: number) => Promise<Result>) {
  const reference = await preparedHome(operation);
  const before = stateOf(reference);
  await reference.output(operation.command);
  const after = stateOf(reference);

  for (let step = 1, isThrough = false; !isThrough; step++) {
    expect(step).toBeLessThan(40);
    const home = await preparedHome(operation, BUNDLE);
    const { status, stderr } = await disturb(home, step);
    isThrough = status === 0 && stderr === "";
    await home.output("folders -recurse");
    const outcome = { ...operation, isSuccess: isThrough };
    const found = breaches(stateOf(home), { before, after }, outcome);
    expect({ step, found }).toEqual({ step, found: [] });
  }
}

describe.each(OPERATIONS)("$command", (operation) => {
  test.each([
    ["KILL", "unlink"],
    ["INT", "rename"],
    ["INT", "link"],
  ])("survives SIG%s at each %s", (signal, call) =>
    sweep(operation, async (home, step) => {
      const calls = `?${call},${call}at`;
      const strace = `strace -o /dev/null -e trace=${calls} -e inject=${calls}:signal=${signal}:when=${step}`;
      return home.run(`${strace} ${operation.command}`);
    }),
  );

  test("survives a file system with each number of pages free", () =>
    sweep(operation, async (home, step) => {
      home.write(
        "script",
        `cp -a Mail kept && mount -t tmpfs -o size=256k,mode=700 small Mail && cp -a kept/. Mail
        cat /dev/zero > Mail/filler 2> /dev/null; truncate -s -${(step - 1) * 4096} Mail/filler
        ${operation.command}; status=$?
        rm Mail/filler; folders -recurse; cp -a Mail result; exit $status`,
      );
      // Where mounting is not allowed, this fails and says why.
      await home.output("unshare -m true");
      const result = await home.run("unshare -m sh script");
      await home.output("rm -r Mail && mv result Mail");
      return result;
    }));
});
