import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import type { Home } from "../../support/home.ts";
import { withDovecot } from "./setting.ts";

const newUser = withDovecot();

async function until(look: () => unknown, wanted: unknown) {
  for (
    let tries = 0;
    tries < 400 && JSON.stringify(await look()) !== JSON.stringify(wanted);
    tries++
  ) {
    await setTimeout(100);
  }
  expect(await look()).toEqual(wanted);
}

async function watching(home: Home, args: string[], use: (errors: () => string) => Promise<void>) {
  const child = spawn("mhsync", ["-watch", ...args], { cwd: home.path, env: home.env });
  const exited = once(child, "exit");
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  try {
    await use(() => errors);
  } finally {
    child.kill();
    await exited;
  }
}

test("-watch hears of new mail, pushes changes, runs a command and keeps a second sync out", async () => {
  const { home, relay, deliver, here, there } = await newUser();
  home.write("heard", "");
  await watching(home, ["-exec", "echo $MMH_COUNT >>heard"], async (errors) => {
    await until(() => relay.said.endsWith("IDLE\r\n"), true);
    await deliver("INBOX", "a", "b");
    await until(() => here("inbox"), ["a", "b"]);
    await home.output("mark 1 -sequence flagged; rmm 2");
    await until(() => there("INBOX"), ["a \\Flagged"]);
    expect(await home.run("mhsync")).toMatchObject({
      stderr: "mhsync: work: another sync of this account is running\n",
      status: 1,
    });
    expect([home.read("heard"), errors()]).toEqual([expect.stringMatching(/^(2|1\n1)\n$/), ""]);
  });
});

test("-watch connects again after a cut, and after a silence", async () => {
  const { home, relay, deliver, here } = await newUser();
  home.env.MMH_TIMEOUT = "3";
  await watching(home, [], async (errors) => {
    await until(() => relay.said.endsWith("IDLE\r\n"), true);
    relay.cut();
    await deliver("INBOX", "a");
    await until(() => here("inbox"), ["a"]);

    relay.toClient = () => "";
    await deliver("INBOX", "b");
    await until(() => /timed out/.test(errors()), true);
    relay.toClient = (text) => text;
    await until(() => here("inbox"), ["a", "b"]);
  });
});

test("-watch looks at every folder now and then, also on a server without IDLE", async () => {
  const { home, deliver, here } = await newUser({ hidden: ["IDLE"] });
  await deliver("INBOX", "a");
  await watching(home, ["-interval", "1"], async () => {
    await until(() => here("inbox"), ["a"]);
    await deliver("Sent", "s");
    await until(() => here("Sent"), ["s"]);
  });
});
