import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { manualPages, PAGES } from "../scripts/manual/pages.ts";
import { drawPicture, PICTURE } from "../scripts/manual/picture.ts";
import { createDemoHome, MODERN_FILES } from "../src/cli/demo/mail.ts";
import { COMMANDS } from "../src/cli/table.ts";
import { Home } from "./support/home.ts";
import { parseSteps, runSteps } from "./support/transcript.ts";

const ROOT = join(__dirname, "..");

test("there is a page for each command, and no other", () => {
  const pages = [...COMMANDS.keys()].map((name) => `${name}.md`);
  expect(readdirSync(PAGES).sort()).toEqual(pages.sort());
});

test("each page agrees with its command's declaration, and says more", async () => {
  for (const { actual, expected } of await manualPages()) {
    expect(actual).toBe(expected);
    expect(actual).not.toMatch(/-->\s*$/);
  }
});

test("the README's picture is what the commands print", async () => {
  expect(readFileSync(PICTURE, "utf8")).toBe(await drawPicture());
});

describe("the examples give what they show, on the demo's mail", () => {
  const docs = readdirSync(join(ROOT, "docs"), { recursive: true }) as string[];
  for (const page of ["README.md", ...docs.map((name) => `docs/${name}`)]) {
    const text = page.endsWith(".md") ? readFileSync(join(ROOT, page), "utf8") : "";
    const examples = Array.from(text.matchAll(/^```console\n(.*?)^```$/gms), ([, body]) => body);
    if (examples.length === 0) continue;
    test(page, async () => {
      const home = new Home();
      createDemoHome(home.path, text.includes("<!-- modern -->") ? MODERN_FILES : {});
      await runSteps(home, examples.flatMap(parseSteps));
    });
  }
});
