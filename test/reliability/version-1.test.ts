// The stores in version-1 were left by release 0.1.0, the last three by killing it part of the way.
// Each began with the inbox two, five, seven and the ninth, as 2, 5, 7 and 9; cur: 5; todo: 2 9.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { Home } from "../support/home.ts";

function restored(name: string) {
  const home = new Home(undefined, { ".mh_profile": "Path: Mail\n" });
  cpSync(join(__dirname, "version-1", name), join(home.path, "Mail"), { recursive: true });
  return home;
}

async function inbox(home: Home) {
  const listing = await home.output("scan -format '%(msg) %{subject}'");
  return (listing + (await home.output("mark -list"))).trim().split("\n").join(", ");
}

const AT_FIRST = "2 two, 5 five, 7 seven, 9 the ninth, cur: 5, todo: 2 9";

test("a finished mark, rmm, refile, pack and sortm are undone", async () => {
  const home = restored("finished");
  for (let step = 0; step < 5; step++) await home.output("mmh undo");
  expect(await inbox(home)).toBe(AT_FIRST);
});

test.each([
  ["pack", "1 two, 2 five, 3 seven, 4 the ninth, cur: 2, todo: 1 4"],
  ["sortm", "2 five, 5 seven, 7 the ninth, 9 two, cur: 2, todo: 7 9"],
  ["refile", "5 five, 7 seven, cur: 9"],
])("an interrupted %s is completed, and can be undone", async (name, expected) => {
  const home = restored(name);
  expect(await inbox(home)).toBe(expected);
  await home.output("mmh undo");
  expect(await inbox(home)).toBe(AT_FIRST);
});
