/** The ways to print matches. The format language is loaded only for those that need it. */
import type { FormChoice } from "../format/forms.ts";
import type { Mh } from "../profile/mh.ts";
import { widest } from "../system/text.ts";
import type { Scope } from "./scope.ts";
import type { Printer } from "./search.ts";

/** A longer name of a folder pushes its own lines to the right, and no others. */
const WIDEST_NAME = 16;

export interface Layout {
  /** With none, only the numbers are printed. */
  form?: FormChoice;
  width?: number;
  json?: boolean;
  scan?: boolean;
}

export async function printerFor(mh: Mh, layout: Layout, scope: Scope): Promise<Printer> {
  const { isWide, selections } = scope;
  if (layout.json) return jsonPrinter(mh);
  if (layout.form) {
    const longest = Math.min(
      widest(selections, ({ folder }) => folder.name.length),
      WIDEST_NAME,
    );
    const label = (name: string): string =>
      isWide && layout.scan ? `+${name.padEnd(longest)} ` : "";
    return formPrinter(mh, layout, label);
  }
  return (folder) => {
    const prefix = isWide ? `+${folder.name} ` : "";
    return (number) => mh.stdout.line(prefix + String(number));
  };
}

async function jsonPrinter(mh: Mh): Promise<Printer> {
  const { withOpenMessage } = await import("../listing/scan-line.ts");
  const { createJsonMaker } = await import("../listing/message-json.ts");
  return (folder) => {
    const describe = createJsonMaker(mh, folder);
    return (number) => {
      const line = withOpenMessage(folder.pathOf(number), (message) =>
        describe(message, { number }),
      );
      mh.stdout.write(line ?? "");
    };
  };
}

async function formPrinter(
  mh: Mh,
  layout: Layout,
  label: (name: string) => string,
): Promise<Printer> {
  const { createScanner, factsIn } = await import("../listing/scan-line.ts");
  const { displayOn, harmless, listingColumns } = await import("../format/display.ts");
  const display = displayOn(mh);
  const { form, width = listingColumns(mh) } = layout;
  const room = width && Math.max(1, width - label("").length);
  const scanner = createScanner(mh, { ...form, width: room });
  return (folder) => {
    const facts = factsIn(mh, folder);
    const prefix = harmless(label(folder.name));
    return (number) => {
      const line = scanner(folder.pathOf(number), facts(number));
      if (line !== undefined) display(prefix + line);
    };
  };
}
