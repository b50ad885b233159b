import { linkSync } from "node:fs";
import { join } from "node:path";
import { BUNDLE, Home, SOURCE } from "../support/home.ts";

const COUNT = 13_000;
const EMPTY = 9000;

/** Enough messages for the bundle to start workers, which the source cannot. */
function largeFolder(program: typeof SOURCE) {
  const header = "From: ada@example.org\nDate: 1 Jul 2024 10:00 +0000\nSubject: café\n";
  const home = new Home(program, {
    ".mh_profile": "Path: Mail\nUnseen-Sequence: unseen\n",
    "Mail/inbox/.mh_sequences": "cur: 12000\nunseen: 7000-11000\n",
    "Mail/inbox/1": `${header}Message-ID: <1@example.org>\n`,
    "Mail/inbox/2": `${header}In-Reply-To: <1@example.org>\n`,
    [`Mail/inbox/${EMPTY}`]: "",
  });
  const path = (number: number) => join(home.path, "Mail/inbox", String(number));
  for (let number = 3; number <= COUNT; number++) {
    if (number !== EMPTY) linkSync(path(2), path(number));
  }
  return home;
}

test("worker threads change nothing in a listing", async () => {
  const [alone, shared] = [largeFolder(SOURCE), largeFolder(BUNDLE)];
  for (const command of ["scan -form scan.unseen", "scan -threads -json"]) {
    const result = await shared.run(command);
    expect(result.stdout.split("\n")).toHaveLength(COUNT);
    expect(result.stderr).toBe(`scan: message ${EMPTY}: empty\n`);
    expect(result.stdout === (await alone.run(command)).stdout).toBe(true);
  }
});
