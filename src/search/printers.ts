/** The ways to print matches. The format language is loaded only for those that need it. */
import type { Mh } from "../profile/mh.ts";
import type { Printer } from "./search.ts";

interface Style {
  /** A form, or a format after `=`. */
  format?: string;
  width?: number;
  json?: boolean;
}

export async function printerFor(
  mh: Mh,
  { format, width, json }: Style,
  isWide: boolean,
): Promise<Printer> {
  if (json) return jsonPrinter(mh);
  if (format !== undefined) return formPrinter(mh, format, width);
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

async function formPrinter(mh: Mh, form: string, width: number | undefined): Promise<Printer> {
  const { createScanner, factsIn } = await import("../listing/scan-line.ts");
  const { displayOn } = await import("../format/display.ts");
  const display = displayOn(mh);
  const scanner = createScanner(mh, { form, width });
  return (folder) => {
    const facts = factsIn(mh, folder);
    return (number) => display(scanner(folder.pathOf(number), facts(number)) ?? "");
  };
}
