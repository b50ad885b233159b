// The manual in the real `man`, and completion in the real shells, on a terminal.
import { setTimeout as sleep } from "node:timers/promises";
import { BUNDLE, Home } from "../support/home.ts";

test("man renders every page without a warning", async () => {
  const home = new Home(BUNDLE);
  await home.output("mmh install --man man");
  await home.output(
    "for page in man/*/*; do MANWIDTH=80 man --warnings -l $page > /dev/null; done",
  );
  expect(await home.output("man -M man rmm")).toMatch(/rmm - Remove messages/);
});

describe.each([
  ["bash --norc", 'eval "$(mmh completion bash)"'],
  ["zsh -f", 'eval "$(mmh completion zsh)"'],
  ["fish --no-config", "mmh completion fish | source"],
])("%s", (shell, setUp) => {
  test("completes commands, switches, folders and sequences", async () => {
    const home = new Home(BUNDLE, {
      "Mail/inbox/1": "",
      "Mail/inbox/.mh_sequences": "urgent: 1\n",
      "Mail/inbox/older/": "",
      "Mail/two words/": "",
    });
    const tmux = (args: string) => home.output(`tmux -S socket ${args}`);
    const expectOnScreen = async (wanted: string) => {
      let screen = "";
      for (let tries = 0; tries < 200 && !screen.includes(wanted); tries++) {
        await sleep(100);
        screen = await tmux("capture-pane -p");
      }
      expect(screen).toContain(wanted);
    };

    await tmux(`new-session -d -x 150 '${shell}'`);
    try {
      await tmux(`send-keys '${setUp}; expr 1200 + 34' Enter`);
      await expectOnScreen("1234\n");
      for (const [typed, completed] of [
        ["mmh refi", "mmh refile"],
        ["mmh refile -retain", "mmh refile -retainsequences"],
        ["rmm urg", "rmm urgent"],
        ["folder +tw", "folder +two\\ words"],
        ["folder @ol", "folder @older"],
      ]) {
        await tmux(`send-keys C-u '${typed}' Tab`);
        await expectOnScreen(completed);
      }
    } finally {
      await tmux("kill-server");
    }
  });
});
