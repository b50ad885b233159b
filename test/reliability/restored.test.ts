// A store is copied while an operation lies interrupted, or is read while one is paused.
import { MOVING, problemsWhenDisturbed, shell } from "./disturbed.ts";
import { withFault } from "./faults.ts";
import { startingHome } from "./operations.ts";

describe.each(MOVING)("$command", (operation) => {
  test("is completed in a copy with new inodes and times", async () => {
    const line = "cp -r Mail copy && rm -r Mail && cp -r copy Mail";
    expect(await problemsWhenDisturbed(operation, { line })).toEqual([]);
  });
});

test("a paused pack does not hold up reading another folder", async () => {
  const home = startingHome();
  let output: string;
  const read = () => {
    output = String(shell(home, "scan +work -format '%(msg)' && show +work 2 > /dev/null"));
  };
  const isFirstMove = ({ name }) => name === "link";
  await home.run(
    "folder +inbox -pack",
    async (run) => (await withFault(isFirstMove, read, run)).result,
  );
  expect([output, home.read("Mail/work/.mh_sequences")]).toEqual(["1\n2\n", "cur: 2\n"]);
  expect(await home.output("mark +inbox -list -sequence todo")).toBe("todo: 1 4\n");
});
