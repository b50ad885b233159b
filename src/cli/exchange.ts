/** `mmh import` and `mmh export`. */
import { exportMail } from "../delivery/exchange/export.ts";
import { importMail } from "../delivery/exchange/import.ts";
import type { Outcome } from "../delivery/exchange/outcome.ts";
import type { Mh } from "../profile/mh.ts";
import { ensureMailRoot } from "../store/folders/create.ts";
import { folderNamed, isFolderWord } from "../store/folders/names.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { plural } from "../system/text.ts";

export function exchange(mh: Mh, way: "import" | "export", path: string, folder?: string): number {
  if (path === "") fail("the path is empty");
  if (folder !== undefined && !isFolderWord(folder))
    fail(`a folder starts with a plus: +${folder}`);
  ensureMailRoot(mh);
  const base = (folder && folderNamed(mh, folder)) || undefined;
  const top = below(mh.cwd, path).replace(/(?<=.)\/+$/, "");
  const outcome = (way === "import" ? importMail : exportMail)(mh, top, base);
  report(mh, outcome, way === "import" ? "Imported" : "Exported");
  return Number(outcome.isIncomplete);
}

function report({ stdout }: Mh, { counts, present, deleted }: Outcome, verb: string): void {
  for (const [name, count] of counts) stdout.line(`+${name}: ${plural(count, "message")}`);
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const remarks = [
    `${verb} ${plural(total, "message")}`,
    present > 0 && `${present} already there`,
    deleted > 0 && `${deleted} left out as deleted`,
  ];
  stdout.line(`${remarks.filter(Boolean).join("; ")}.`);
}
