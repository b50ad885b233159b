/** `mmh index`: building the index, describing it and removing it. */
import type { Mh } from "../../profile/mh.ts";
import { stampOf } from "../../store/cache/cache-files.ts";
import { folderFiles, indexPath, removeIndexFiles } from "../../store/cache/index-notes.ts";
import type { Folder } from "../../store/folders/folder.ts";
import { attempt, fail } from "../../system/errors.ts";
import { exists, makeDirectory, removeDirectory, stat } from "../../system/files.ts";
import { holding, openLocked } from "../../system/lock.ts";
import { Progress } from "../../system/terminal/progress.ts";
import { plural } from "../../system/text.ts";
import { everyFolder } from "../scope.ts";
import { Catalog } from "./catalog.ts";
import { isIndexed, Mapper, UNKNOWN } from "./maps.ts";
import { Damage } from "./segment.ts";
import { LOCK, Writer } from "./writer.ts";

/** Once a greater share of the entries is of mail that has gone, the index is made afresh. */
const MOST_WASTE = 1 / 4;
/** So few are not worth reading anything again for. */
const SPARE_ENTRIES = 1000;

export function buildIndex(mh: Mh): void {
  const path = indexPath(mh);
  attempt(`unable to create ${path}`, () => makeDirectory(path, 0o700));
  withIndexLock(mh, () => {
    const folders = indexedFolders(mh);
    const found = soundCatalog(mh);
    const isWasteful = (catalog: Catalog): boolean =>
      catalog.entries - SPARE_ENTRIES > countOf(folders) / (1 - MOST_WASTE);
    const catalog = found instanceof Damage || isWasteful(found) ? Catalog.create(mh) : found;
    const writer = new Writer(mh, catalog);
    const { mapper } = lookAtEach(mh, catalog, folders, writer);
    writer.flush();
    const maps = new Set(folders.map(({ path }) => folderFiles(stampOf(stat(path))).map));
    removeIndexFiles(mh, (name) => /^(?:map-|note-|catalog\.)/.test(name) && !maps.has(name));
    mapper.save();
    mh.stdout.line(`${summaryOf(folders)} indexed, ${writer.added} read.`);
  });
}

/** Fails if the index is there and cannot be used. It changes nothing. */
export function describeIndex(mh: Mh): void {
  if (!exists(indexPath(mh))) {
    mh.stdout.line('There is no index. "mmh index" builds one.');
    return;
  }
  const catalog = soundCatalog(mh);
  if (catalog instanceof Damage) fail(`the index ${catalog.message}; "mmh index" builds it afresh`);
  const folders = indexedFolders(mh);
  const bytes = catalog.segments.reduce((sum, { contents }) => sum + contents.size, 0);
  mh.stdout.line(`Index:   ${indexPath(mh)}`);
  mh.stdout.line(`Size:    ${(bytes / 1e6).toFixed(1)} MB`);
  mh.stdout.line(`Mail:    ${summaryOf(folders)}`);
  mh.stdout.line(`To read: ${plural(lookAtEach(mh, catalog, folders).unknown, "message")}`);
}

export function dropIndex(mh: Mh): void {
  const path = indexPath(mh);
  if (!exists(path)) {
    mh.stdout.line("There is no index.");
    return;
  }
  attempt(`unable to remove ${path}`, () => {
    withIndexLock(mh, () => removeIndexFiles(mh, (name) => !name.startsWith("lock")));
    removeIndexFiles(mh, () => true);
    removeDirectory(path);
  });
  mh.stdout.line("The index is removed.");
}

function withIndexLock(mh: Mh, work: () => void): void {
  holding(openLocked(mh, indexPath(mh, "lock"), LOCK), work);
}

function soundCatalog(mh: Mh): Catalog | Damage {
  try {
    const catalog = Catalog.read(mh);
    for (const segment of catalog.segments) segment.verify();
    return catalog;
  } catch (error) {
    if (error instanceof Damage) return error;
    throw error;
  }
}

function lookAtEach(
  mh: Mh,
  catalog: Catalog,
  folders: readonly Folder[],
  writer?: Writer,
): { mapper: Mapper; unknown: number } {
  const progress = new Progress(mh, { total: countOf(folders) });
  const mapper = new Mapper(mh, catalog, progress, () => writer);
  let unknown = 0;
  for (const folder of folders) {
    const entries = mapper.entriesOf(folder, { isWary: true });
    unknown += entries.filter((entry) => entry === UNKNOWN).length;
  }
  progress.clear();
  return { mapper, unknown };
}

function indexedFolders(mh: Mh): Folder[] {
  return everyFolder(mh).flatMap(({ folder }) => (isIndexed(mh, folder) ? folder : []));
}

function countOf(folders: readonly Folder[]): number {
  return folders.reduce((sum, { messages }) => sum + messages.size, 0);
}

function summaryOf(folders: readonly Folder[]): string {
  return `${plural(countOf(folders), "message")} in ${plural(folders.length, "folder")}`;
}
