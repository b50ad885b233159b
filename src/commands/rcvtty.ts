import { harmless, localeCharset } from "../format/display.ts";
import { createScanner } from "../listing/scan-line.ts";
import { decodeText, encodeText } from "../message/charsets.ts";
import type { Mh } from "../profile/mh.ts";
import { defineCommand } from "../switches/command.ts";
import { count, flag, toggle, value } from "../switches/declare.ts";
import { describeError } from "../system/errors.ts";
import { readFile, withFile } from "../system/files.ts";
import { saveTemporary, withTemporaryDirectory } from "../system/temporary.ts";
import { CONSENT, consentingTerminals, writeToTerminal } from "../system/terminal/logins.ts";
import { runUnattended } from "../system/unattended.ts";
import { ownUser } from "../system/users.ts";

const SECONDS_FOR_COMMAND = 300;

const NOTICE = [
  "%2(hour{dtimenow}):%02(min{dtimenow}): ",
  "%<(size)%5(size) %>",
  "%<{encrypted}E%>",
  "%<(mymbox{from})%<{to}To:%14(decode(friendly{to}))%>%>",
  "%<(zero)%17(decode(friendly{from}))%>",
  "  %(decode{subject})",
  "%<{body}<<%{body}>>%>",
].join("");

export const rcvtty = defineCommand({
  summary: "announce a new message on your terminals",
  usage: "[command ...]",
  switches: {
    biff: flag("write where biff allows it, not where mesg does"),
    form: value("formatfile", "take the format from this file"),
    format: value("string", "use this format", { minimum: 5 }),
    width: count("columns", "cut the line at this width"),
    newline: toggle("start on a new line"),
    bell: toggle("ring the bell"),
  },
  keepsUnknownSwitches: true,
  run({ switches, operands }, mh) {
    const { form, width, newline = true, bell = true } = switches;
    const format = switches.format ?? (form === undefined ? NOTICE : undefined);
    return withTemporaryDirectory(mh, async (scratch) => {
      const message = saveTemporary(scratch, mh.stdin.chunks());
      const text =
        (await outputOf(mh, operands, message)) ??
        createScanner(mh, { form, format, width })(message, { number: 0 });
      if (text === undefined) return;

      // The terminal may be in raw mode, under an editor.
      const notice = ((newline ? "\n" : "") + text).replaceAll("\n", "\r\n") + (bell ? "\x07" : "");
      announce(mh, notice, switches.biff ? CONSENT.biff : CONSENT.mesg);
    });
  },
});

/** What the command makes of the message, or undefined if there is no command or no output. */
async function outputOf(mh: Mh, argv: string[], message: string): Promise<string | undefined> {
  if (argv.length === 0) return undefined;
  const path = `${message}.out`;
  const { cwd, env } = mh;
  // The child has its own copies of the descriptors as soon as it is started.
  await withFile(message, "r", (stdin) =>
    withFile(path, "wx", (stdout) =>
      runUnattended(argv, { stdin, stdout, cwd, env, seconds: SECONDS_FOR_COMMAND }),
    ),
  );
  return harmless(decodeText(readFile(path)).replaceAll("\r\n", "\n")) || undefined;
}

function announce(mh: Mh, notice: string, consent: number): void {
  const bytes = encodeText(notice, localeCharset(mh));
  for (const terminal of consentingTerminals(mh, ownUser(mh), consent)) {
    try {
      writeToTerminal(terminal, bytes);
    } catch (error) {
      mh.warn(describeError(error));
    }
  }
}
