/** The header above a message's parts, as an mhl form lays it out. */
import { dirname } from "node:path";
import { formPath, readForm } from "../format/forms.ts";
import { compileFilter } from "../format/mhl/filter.ts";
import type { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { unlessQuit } from "../system/terminal/pager.ts";
import type { View } from "./viewing.ts";

export const NO_HEADER = "mhl.null";

export async function showHeader(view: View, { source, header }: MessageView): Promise<number> {
  const { mh, options, message, partPager } = view;
  const { form = "mhl.headers", moreproc, width, length } = options;
  if (form === NO_HEADER) return 0;
  // The file has only the outer header.
  const isByProgram =
    !view.opened?.protectedHeader && (partPager || hasEntry(mh, ["mhl", "mhlproc"]));
  if (typeof message.file !== "string" || !isByProgram) {
    const manner = { width, isForDisplay: true, omitsBody: true };
    const name = (mh.env.mhfolder ? `${mh.env.mhfolder}:` : "") + message.name;
    const filter = compileFilter(mh, readForm(mh, form), manner);
    for (const text of filter({ source, header, name })) view.write(text);
    return 0;
  }
  const args = ["-form", formPath(mh, form) ?? form, "-nobody", message.name];
  if (!partPager) args.push("-nomoreproc");
  else if (moreproc) args.push("-moreproc", moreproc);
  if (width) args.push("-width", String(width));
  if (length) args.push("-length", String(length));

  // As in nmh, the mhlproc is run in the folder and given the message's number.
  const cwd = message.place && dirname(message.file);
  mh.stdout.flush();
  return unlessQuit(await runProc(mh, "mhlproc", args, { stdout: mh.stdout.fd, cwd }));
}

export function hasEntry({ profile }: Mh, names: readonly string[]): boolean {
  return names.some((name) => profile.own(name));
}
