// Other people's programs, working on our commands and our folders.
import { join } from "node:path";
import { createDemoHome } from "../../src/cli/demo/mail.ts";
import { BIN, BUNDLE, Home } from "../support/home.ts";

function demoHome() {
  const home = new Home(BUNDLE);
  createDemoHome(home.path);
  return home;
}

test.each(["classic", "modern"])(
  "Emacs MH-E reads, files, searches and drafts: %s",
  async (style) => {
    const home = demoHome();
    await home.output(`echo "Style: ${style}" >> .mh_profile`);
    home.write(
      "spool",
      "From a@example.org Mon Jul  1 10:00:00 2024\nDate: 1 Jan 2024 10:00 +0000\nFrom: a@example.org\nSubject: Early\n\nhi\n",
    );
    home.env.MMH_BIN = BIN;
    const { status, stdout, stderr } = await home.run(
      `emacs -Q --batch -l ${join(__dirname, "mh-e.el")}`,
    );
    expect(status === 0 ? "" : stderr).toBe("");
    expect(stdout.split("\n")).toEqual([
      expect.stringMatching(/^variant: nmh 1\.8-mmh-/),
      "scan: (1 2 4 5 8)",
      "inc: (1 2 4 5 8 9)",
      "show: t",
      "mark: (1 8)",
      "refile and delete: (1 4 8 9)",
      "pack: (1 2 3 4)",
      "sort: Early",
      "search: (2 3 4)",
      "thread: t",
      "reply: t",
      "forward: t",
      "draft: t",
      "mh-temp errors: none",
      "",
    ]);
    expect(await home.output("mark +inbox -list -sequence todo")).toBe("todo: 2 4\n");
    expect(await home.output("scan +archive last -format '%{subject}'")).toBe(
      "Budget for the workshop\n",
    );
  },
);

test("Python's mailbox.MH reads what we write, and we read what it writes", async () => {
  const home = demoHome();
  const python = (code: string) =>
    home.output(
      `python3 -c 'import mailbox; box = mailbox.MH("Mail/inbox"); box.lock(); ${code}; box.unlock()'`,
    );

  await home.output("rmm 4; folder -pack; mark -sequence todo 3");
  expect(await python('print(box.keys(), box.get_sequences(), box[4]["Subject"])')).toBe(
    "[1, 2, 3, 4] {'cur': [2], 'unseen': [3, 4], 'todo': [1, 3]} Re: Walk on Saturday?\n",
  );

  await python(
    'new = mailbox.MHMessage("Subject: From Python\\n\\nhi\\n"); new.add_sequence("flagged"); box.add(new); box.remove(1)',
  );
  expect(await home.output("scan flagged todo -format '%(msg) %{subject}'")).toBe(
    "3 New this month\n5 From Python\n",
  );

  await home.output("rmm all");
  expect(await python("print(box.keys(), box.get_sequences())")).toBe("[] {}\n");
});
