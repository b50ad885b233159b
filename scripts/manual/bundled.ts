import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { ManualPage } from "../../src/system/libraries.ts";
import { renderRoff, renderText } from "./render.ts";

const DOCS = join(__dirname, "../../docs");

/** The pages that the executable carries: one for each command, then one for each topic. */
export function bundledManual(): ManualPage[] {
  const commands = pagesIn(join(DOCS, "commands")).map(([name, markdown]) =>
    page(markdown, name, 1, /^# .*\n\n(.*)\./.exec(markdown)?.[1]),
  );
  const topics = pagesIn(DOCS).map(([name, markdown]) => {
    const title = /^# (.*)/.exec(markdown)?.[1];
    return name === "mmh"
      ? page(markdown, name, 1, title)
      : page(markdown, `mmh-${name}`, 7, title);
  });
  return [...commands, ...topics];
}

function pagesIn(directory: string): [name: string, markdown: string][] {
  return readdirSync(directory)
    .filter((file) => file.endsWith(".md"))
    .map((file) => [basename(file, ".md"), readFileSync(join(directory, file), "utf8")]);
}

function page(markdown: string, name: string, section: number, summary = ""): ManualPage {
  return {
    name,
    section,
    summary,
    text: renderText(markdown),
    roff: renderRoff(markdown, name, summary),
  };
}
