// What the sweep cannot see: the drop that mail comes from, and the mailbox that it goes to.
import fs from "node:fs";
import { join } from "node:path";
import { openLocked } from "../../src/system/lock.ts";
import type { Home } from "../support/home.ts";
import { asLaterProcess, FAULTS, withFault } from "./faults.ts";
import { message, startingHome } from "./operations.ts";
import { stateOf } from "./promise.ts";

const NEW = [message("first"), message("second")];
const packed = (text: string) => `From ada@example.org Mon Jul  1 10:00:00 2024\n${text}\n`;
const SPOOL = NEW.map(packed).join("");

const DROPS = {
  mbox: { spool: SPOOL },
  Maildir: { "drop/new/1": NEW[0], "drop/cur/2": NEW[1] },
};

function homeWith(files: Record<string, string>) {
  const home = startingHome();
  for (const [name, text] of Object.entries(files)) home.write(name, text);
  if (!files.spool) home.env.MAILDROP = join(home.path, "drop");
  return home;
}

function arrivals(home: Home) {
  const old = /^spool|\/\d$/;
  return Object.entries(stateOf(home).messages).flatMap(([path, text]) =>
    old.test(path) ? [] : text,
  );
}

/** Gives a fresh home after `command` has met `fault` at its first call, then its second, and so on. */
async function* failures(files: Record<string, string>, command: string, fault) {
  // Loading the command's modules reads files too.
  await homeWith(files).output(command);
  for (let at = 1; ; at++) {
    const home = homeWith(files);
    let outcome;
    const { status } = await home.run(
      command,
      async (run) => (outcome = await withFault(at, fault, run)).result,
    );
    if (!outcome.hasStruck) return expect(at).toBeGreaterThan(10);
    yield { home, status, call: outcome.calls[at - 1] };
    home.remove();
  }
}

describe.each(FAULTS.slice(0, 2))("at every %s", (fault) => {
  test.each(Object.keys(DROPS))("inc loses nothing from a drop in %s format", async (kind) => {
    for await (const { home, call } of failures(DROPS[kind], "inc -silent", fault)) {
      await asLaterProcess(() => home.output("folders"));
      await home.run("inc -silent");
      const { temporary } = stateOf(home);
      const messages = [...new Set(arrivals(home))].sort();
      expect({ call, messages, temporary }).toEqual({ call, messages: NEW, temporary: [] });
    }
  });

  test("inc brings each message of a Maildir that is left in place exactly once", async () => {
    const command = "inc -silent -notruncate";
    for await (const { home, call } of failures(DROPS.Maildir, command, fault)) {
      await asLaterProcess(() => home.output("folders"));
      await home.run(command);
      await asLaterProcess(() => home.run(command));
      const temporary = stateOf(home).temporary.filter((name) => !/taken\/\w+(.busy)?$/.test(name));
      expect({ call, messages: arrivals(home).sort(), temporary }).toEqual({
        call,
        messages: NEW,
        temporary: [],
      });
    }
  });

  test("packf spoils neither the old messages nor the next", async () => {
    for await (const { home, status, call } of failures(
      { spool: SPOOL },
      "packf 2 5 -file spool",
      fault,
    )) {
      if (fault !== "crash") expect(home.read("spool")).toMatch(/Some text.\n\n$/);
      if (status === 0) expect(home.read("spool")).toMatch(/Subject: two.*Subject: five/s);
      await asLaterProcess(() => home.output("packf 9 -file spool"));
      await home.output("inc -silent");
      const messages = arrivals(home);
      const kept = [...messages.slice(0, 2), messages.at(-1)];
      expect({ call, kept }).toEqual({ call, kept: [...NEW, home.read("Mail/inbox/9")] });
    }
  });
});

describe("while inc is storing", () => {
  async function incInterrupted(home: Home, interruption: (spool: string) => void) {
    const { linkSync } = fs;
    const spy = jest.spyOn(fs, "linkSync").mockImplementationOnce((...args) => {
      interruption(join(home.path, "spool"));
      linkSync(...args);
    });
    return home.run("inc -silent").finally(() => spy.mockRestore());
  }

  test("a deliverer that locks must wait", async () => {
    let seconds = 0;
    const impatient = { now: () => new Date((seconds += 100) * 1000) };
    let refusal;
    await incInterrupted(homeWith({ spool: SPOOL }), (spool) => {
      try {
        openLocked(impatient, spool, { method: "fcntl", intent: "write" }).release();
      } catch (error) {
        refusal = error.message;
      }
    });
    expect(refusal).toMatch(/another program has held it/);
  });

  test("a message that is appended without the lock comes too", async () => {
    const home = homeWith({ spool: SPOOL });
    await incInterrupted(home, (spool) => fs.appendFileSync(spool, packed(message("late"))));
    expect([arrivals(home), home.read("spool")]).toEqual([[...NEW, message("late")], ""]);
  });

  test("the rest of a half-written message keeps the spool from being emptied", async () => {
    const home = homeWith({ spool: SPOOL });
    const result = await incInterrupted(home, (spool) => fs.appendFileSync(spool, "more\n"));
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("not zero'd") });
    expect(home.read("spool")).toBe(`${SPOOL}more\n`);
  });
});
