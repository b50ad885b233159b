/** The manual that the executable carries. */
import { dirname } from "node:path";
import { usualPager } from "../format/mhl/screen.ts";
import type { Mh } from "../profile/mh.ts";
import { VERSION } from "../profile/version.ts";
import { attempt, fail } from "../system/errors.ts";
import {
  below,
  exists,
  makeDirectory,
  readTextFile,
  replaceFile,
  unlink,
} from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { library, type ManualPage } from "../system/libraries.ts";
import { withPager } from "../system/terminal/pager.ts";
import { widest } from "../system/text.ts";
import { putInPlace } from "./install.ts";
import { SIGNATURE } from "./signature.ts";

const TOPIC_PREFIX = "mmh-";

export async function showManual(mh: Mh, [name, another]: readonly string[]): Promise<number> {
  if (another !== undefined) fail("only one page at a time!");
  const named = (wanted: string): ManualPage | undefined =>
    library.manual().find((page) => page.name === wanted);
  const page =
    name === undefined
      ? undefined
      : (named(name) ?? named(TOPIC_PREFIX + name.replace(/^mh-/, "")));
  if (name !== undefined && !page) fail(`there is no page on ${name}: "mmh help" lists them`);
  if (page) await withPager(mh, usualPager(mh), ({ stdout }) => stdout.write(page.text));
  else mh.stdout.write(contents());
  return 0;
}

/** The names that `mmh help` takes. */
export function pageNames(): string[] {
  return library.manual().map(shortName);
}

function shortName({ name }: ManualPage): string {
  const short = name.replace(TOPIC_PREFIX, "");
  return library.manual().some((page) => page.name === short) ? name : short;
}

function contents(): string {
  const topics = library.manual().filter(({ name }) => name.startsWith("mmh"));
  const width = widest(topics, (page) => shortName(page).length);
  const lines = topics.map((page) => `  ${shortName(page).padEnd(width)}  ${page.summary}\n`);
  return `Usage: mmh help PAGE\n\nEach command that "mmh" lists has a page, and so have these:\n\n${lines.join("")}`;
}

export function installManPages(
  host: Host,
  directory: string,
  { force }: { force?: boolean },
): void {
  const pages = library.manual();
  attempt(`unable to install in ${directory}`, () => {
    const taken = pages
      .map((page) => pathOf(directory, page))
      .find((path) => exists(path) && !isOurPage(path));
    if (taken && !force) fail(`${taken} is not ours: use --force to replace it`);
    for (const page of pages) {
      const title = `.TH "${page.name.toUpperCase()}" ${page.section} "" "mmh ${VERSION}"`;
      const text = `.\\" ${SIGNATURE}\n${title}\n${page.roff}`;
      makeDirectory(dirname(pathOf(directory, page)), 0o755);
      putInPlace(pathOf(directory, page), (path) =>
        replaceFile(path, text, { mode: 0o644, fsync: false }),
      );
    }
  });
  host.stdout.line(`Installed ${pages.length} man pages in ${directory}.`);
}

export function uninstallManPages(host: Host, directory: string): void {
  const paths = library.manual().map((page) => pathOf(directory, page));
  const ours = paths.filter((path) => exists(path) && isOurPage(path));
  for (const path of ours) attempt(`unable to remove ${path}`, () => unlink(path));
  host.stdout.line(`Removed ${ours.length} man pages from ${directory}.`);
}

function pathOf(directory: string, { name, section }: ManualPage): string {
  return below(directory, `man${section}/${name}.${section}`);
}

function isOurPage(path: string): boolean {
  return readTextFile(path).includes(SIGNATURE);
}
