/** The replies of an SMTP server (RFC 5321, 4.2). */
import { fail } from "../system/errors.ts";
import type { Connection } from "./connection.ts";

const MOST_LINES = 1000;
/** From this code on a refusal is about the mailbox, and not about the command. */
const FIRST_MAILBOX_REFUSAL = 550;

/** The first digit of a reply. */
export const KIND = { remark: 0, done: 2, goOn: 3, refused: 5 };

export interface Reply {
  code: number;
  kind: number;
  lines: string[];
}

export async function readReply(connection: Connection): Promise<Reply> {
  const { host } = connection;
  const lines: string[] = [];
  while (lines.length < MOST_LINES) {
    const line = await connection.readLine();
    const [, digits, mark, text = ""] =
      /^(\d{3})(?:([ -])(.*))?$/s.exec(line) ?? fail(`${host} does not speak SMTP: ${line}`);
    lines.push(text);
    const code = Number(digits);
    const kind = Math.floor(code / 100);
    // After VERB, sendmail puts remarks with codes below 100 before the reply itself.
    if (mark !== "-" && kind !== KIND.remark) return { code, kind, lines };
  }
  return fail(`${host} sent a reply that has no end`);
}

/** nmh's word for why a recipient was refused. */
export function tagOf({ code, kind }: Reply): string {
  if (code >= FIRST_MAILBOX_REFUSAL) return "USER";
  return kind === KIND.refused ? "PARM" : "NO";
}

export function describe({ code, lines }: Reply): string {
  return [code, ...lines].join(" ").trimEnd();
}
