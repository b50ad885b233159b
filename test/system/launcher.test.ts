import { BUNDLE, Home } from "../support/home.ts";

const LISTING = "inbox+ has 1 message   (1-1).\n";
const newHome = () => new Home(BUNDLE, { ".mh_profile": "Path: Mail\n", "Mail/inbox/1": "A: b\n" });
const COPY = 'cp "$(command -v mmh)"';

test.each([
  ["by a path with a space and a quote", `mkdir "a 'b"; ${COPY} "a 'b/folder"; "./a 'b/folder"`],
  ["by bash", `${COPY} folder; bash --posix folder`],
  ["by Node", `${COPY} folder; node folder`],
  [
    "by Node, as an ES module",
    `${COPY} folder; echo '{"type":"module"}' > package.json; node folder`,
  ],
])("the file can be run %s", async (_, line) => {
  expect(await newHome().output(line)).toBe(LISTING);
});

test("Node's own options are left to the command", async () => {
  expect(await newHome().output("mmh --version")).not.toContain(process.version);
  expect((await newHome().run("folder -e")).stderr).toBe("folder: -e unknown\n");
});

test("in a directory that was removed, a relative name is not sought elsewhere", async () => {
  const { stdout, stderr } = await newHome().run(
    "mkdir gone; cd gone; rmdir ../gone; folder; scan -file etc/passwd",
  );
  expect(stdout).toBe(LISTING);
  expect(stderr).toMatch(/^scan: .*etc\/passwd: No such file/m);
});
