/** Mailing bytes or files with no draft to edit, for viamail and sendfiles. */
import { typedField, typedText, withoutCodePage } from "../building/legacy-text.ts";
import { joined } from "../message/chunks.ts";
import { isPlainText } from "../message/field-encoder.ts";
import { onOneLine } from "../message/header-text.ts";
import { encodeTransfer } from "../message/mime/body-encoders.ts";
import { formatParameterField } from "../message/mime/parameter-encoder.ts";
import { parseParameterField } from "../message/mime/parameters.ts";
import { attachmentHeader } from "../profile/habits/building.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { saveTemporary, withTemporaryDirectory } from "../system/temporary.ts";
import { toBytes } from "../system/text.ts";
import { runPostproc } from "./postproc.ts";

export interface ContentLabels {
  to: string;
  from?: string;
  subject?: string;
  /** Those of the Content-Type, as they would stand after its first semicolon. */
  parameters?: string;
  comment?: string;
  description?: string;
  verbose?: boolean;
}

/** Posts `content` as a message of type application/octet-stream. Gives the status. */
export function mailContent(
  mh: Mh,
  labels: ContentLabels,
  content: Iterable<Buffer>,
): Promise<number> {
  const header = [
    ...addressing(mh, labels),
    "MIME-Version: 1.0\n",
    contentType(mh, labels),
    field(mh, "Content-Description", labels.description),
    "Content-Transfer-Encoding: base64\n",
  ];
  return withDraft(mh, header, encodeTransfer("base64", content), async (draft) => {
    const status = await runPostproc(mh, [...(labels.verbose ? ["-verbose"] : []), draft]);
    if (status !== 0) mh.warn("message not delivered to anyone");
    return Math.min(status, 1);
  });
}

/** Sends a message with each of `files` attached. Gives the status. */
export function sendAttached(
  mh: Mh,
  labels: ContentLabels,
  files: readonly string[],
): Promise<number> {
  const attach = (file: string): string => {
    if (/[\r\n]|\s$/.test(file)) fail(`unable to attach ${JSON.stringify(file)} by that name`);
    return `${attachmentHeader(mh)}: ${below(mh.cwd, file)}\n`;
  };
  // mmh puts each field above those that it has added so far.
  const header = [...addressing(mh, labels), ...files.map(attach)].reverse();
  return withDraft(mh, header, [], (draft) => runProc(mh, "sendproc", [draft]));
}

function addressing(mh: Mh, { to, subject, from }: ContentLabels): string[] {
  return [field(mh, "To", to), field(mh, "Subject", subject), field(mh, "From", from)];
}

function field(mh: Mh, name: string, text: string | undefined): string {
  return text ? typedField(mh, name, withoutCodePage(mh, onOneLine(text))) : "";
}

function contentType(mh: Mh, { parameters, comment }: ContentLabels): string {
  const type = `application/octet-stream${parameters ? `; ${onOneLine(parameters)}` : ""}`;
  const start = isPlainText(type)
    ? `Content-Type: ${type}\n`
    : formatParameterField(
        "Content-Type",
        parseParameterField(typedText(mh, withoutCodePage(mh, type))),
      );
  const note = comment?.replace(/[^ -~]/gu, "?").replace(/[()\\]/g, "\\$&");
  return note ? `${start}\t(${note})\n` : start;
}

function withDraft(
  mh: Mh,
  header: readonly string[],
  body: Iterable<Buffer>,
  use: (path: string) => Promise<number>,
): Promise<number> {
  const draft = joined([toBytes(`${header.join("")}\n`)], body);
  return withTemporaryDirectory(mh, (scratch) => use(saveTemporary(scratch, draft)));
}
