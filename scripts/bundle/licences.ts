import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../../src/system/errors.ts";

interface Manifest {
  name: string;
  version: string;
  license?: string;
  repository?: { url?: string };
}

/** Our licence, then that of each package that one of the bundled `files` comes from. */
export function licencesOf(root: string, files: readonly string[]): string {
  const packages = new Set(
    files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = [...packages].sort().map((directory) => notice(join(root, directory)));
  return [notice(root), ...notices].join("\n");
}

function notice(directory: string): string {
  const read = (name: string): string => readFileSync(join(directory, name), "utf8");
  const { name, version, license, repository } = JSON.parse(read("package.json")) as Manifest;
  const texts = readdirSync(directory)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map(read);
  // A package with no such file has its licence at the end of its README.
  if (texts.length === 0)
    texts.push(/^licen[cs]e\b.*/ims.exec(read("README.md"))?.[0] ?? fail(`${name} has no licence`));
  // Sections 3.2 and 3.3: the whole may be under our terms, if we say where the covered source is.
  if (license === "MPL-2.0") {
    const source = repository?.url?.replace(/^git\+/, "") ?? fail(`${name} names no source`);
    texts.unshift(
      `${name} is included unmodified but for minifying, and stays under the licence below.\n` +
        `Its source code is in version ${version} of the npm package ${name}, and at\n${source}`,
    );
  }
  return `=== ${name} ${version} ===\n\n${texts.map((text) => text.trim()).join("\n\n")}\n`;
}
